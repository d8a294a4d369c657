test_folders += {
  'port': {
    'unit': [
      'config',
      'edid',
      'edid-file',
      'outputs',
      'watch',
    ],
    'integration': [
      'files',
      'hotplug',
      'shifters',
    ],
  },
}
