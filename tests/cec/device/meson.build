test_folders += {
  'cec/device': {
    'unit': [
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
