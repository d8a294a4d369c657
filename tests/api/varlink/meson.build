# Lists the tests of src/api/varlink by suite. tests/meson.build explains the suites.
test_folders += {
  'api/varlink': {
    'unit': [
      'calls',
      'events',
      'input',
    ],
    'programs': [
      'crowd',
      'start',
      'walk',
    ],
  },
}
