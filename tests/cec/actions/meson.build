test_folders += {
  'cec/actions': {
    'unit': [
      'actions',
    ],
  },
}
