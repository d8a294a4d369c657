test_folders += {
  'cec/device': {
    'unit': [
      'answers',
      'config',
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
