test_folders += {
  'cec/device': {
    'unit': [
      'answers',
      'config',
      'facts',
      'fairness',
      'neighbours',
      'scenarios',
      'vendors',
    ],
    'integration': [
      'api',
    ],
  },
}
