# Lists the tests of src/port by suite. tests/meson.build explains the suites.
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
