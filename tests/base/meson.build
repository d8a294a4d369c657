test_folders += {
  'base': {
    'unit': [
      'listener',
      'settings',
      'state-file',
    ],
  },
}
