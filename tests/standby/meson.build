test_folders += {
  'standby': {
    'unit': [
      'modes',
      'standby',
      'triggers',
      'wake-note',
    ],
    'integration': [
      'api',
    ],
  },
}
