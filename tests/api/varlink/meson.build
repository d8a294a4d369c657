test_folders += {
  'api/varlink': {
    'unit': [
      'calls',
      'events',
      'input',
    ],
    'programs': [
      'crowd',
      'start',
      'walk',
    ],
  },
}
