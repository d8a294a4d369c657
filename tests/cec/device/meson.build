test_folders += {
  'cec/device': {
    'unit': [
      'answers',
      'config',
      'neighbours',
      'scenarios',
      'vendors',
    ],
    'integration': [
      'api',
    ],
  },
}
