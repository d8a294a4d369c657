# Lists the tests of src/display by suite. tests/meson.build explains the suites.
test_folders += {
  'display': {
    'unit': [
      'display',
      'layout',
      'vfd',
    ],
    'integration': [
      'api',
    ],
  },
}
