test_folders += {
  'client': {
    'unit': [
      'socket',
    ],
  },
}
