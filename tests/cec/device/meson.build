test_folders += {
  'cec/device': {
    'unit': [
      'amplifier',
      'answers',
      'config',
      'facts',
      'fairness',
      'neighbours',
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
