# Lists the tests of src/base by suite. tests/meson.build explains the suites.
test_folders += {
  'base': {
    'unit': [
      'listener',
      'saved-files',
      'settings',
      'state-file',
      'weekly',
    ],
  },
}
