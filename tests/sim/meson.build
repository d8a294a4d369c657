# Lists the tests of src/sim by suite. tests/meson.build explains the suites.
test_folders += {
  'sim': {
    'unit': [
      'faults',
      'wire',
    ],
    'integration': [
      'api',
    ],
  },
}
