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
      'vendors',
    ],
    'integration': [
      'api',
    ],
  },
}
