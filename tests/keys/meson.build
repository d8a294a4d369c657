test_folders += {
  'keys': {
    'unit': [
      'config',
      'infrared',
      'keypad',
    ],
    'integration': [
      'api',
    ],
  },
}
