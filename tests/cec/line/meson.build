# Lists the tests of src/cec/line by suite. tests/meson.build explains the suites.
test_folders += {
  'cec/line': {
    'unit': [
      'bus',
      'causes',
    ],
    'integration': [
      'api',
    ],
  },
}
