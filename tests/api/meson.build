test_folders += {
  'api': {
    'unit': [
      'json',
    ],
  },
}
