test_folders += {
  'api': {
    'unit': [
      'departed',
      'json',
    ],
  },
}
