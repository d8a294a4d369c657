test_folders += {
  'api': {
    'unit': [
      'call-queue',
      'departed',
      'json',
    ],
    'integration': [
      'flood',
    ],
  },
}
