test_folders += {
  'daemon': {
    'unit': [
      'log-limit',
      'sample-config',
    ],
    'integration': [
      'reload',
    ],
    'programs': [
      'options',
      'service',
      'stalls',
    ],
  },
}
