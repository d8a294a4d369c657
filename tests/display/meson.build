test_folders += {
  'display': {
    'unit': [
      'display',
      'layout',
      'vfd',
    ],
    'integration': [
      'api',
    ],
  },
}
