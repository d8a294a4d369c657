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
