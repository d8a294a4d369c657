# Lists the tests of src/cec/device by suite. tests/meson.build explains the suites.
test_folders += {
  'cec/device': {
    'unit': [
      'amplifier',
      'answers',
      'config',
      'facts',
      'fairness',
      'key-renames',
      'neighbours',
      'noncompliant-tvs',
      'reports',
      'rooms',
      'scenarios',
      'sharing',
      'vendors',
    ],
    'integration': [
      'api',
      'sharing-api',
    ],
  },
}
