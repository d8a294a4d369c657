test_folders += {
  'port': {
    'unit': [
      'config',
      'edid',
      'edid-file',
      'watch',
    ],
    'integration': [
      'files',
      'hotplug',
      'shifters',
    ],
  },
}
