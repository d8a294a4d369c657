test_folders += {
  'sim': {
    'unit': [
      'faults',
      'wire',
    ],
    'integration': [
      'api',
    ],
  },
}
