test_folders += {
  'base': {
    'unit': [
      'listener',
      'saved-files',
      'settings',
      'state-file',
      'weekly',
    ],
  },
}
