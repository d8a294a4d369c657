# Lists the tests of src/standby by suite. tests/meson.build explains the suites.
test_folders += {
  'standby': {
    'unit': [
      'modes',
      'standby',
      'triggers',
      'wake-note',
    ],
    'integration': [
      'api',
    ],
  },
}
