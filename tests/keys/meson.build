# Lists the tests of src/keys by suite. tests/meson.build explains the suites.
test_folders += {
  'keys': {
    'unit': [
      'config',
      'infrared',
      'keypad',
    ],
    'integration': [
      'api',
    ],
  },
}
