test_folders += {
  'daemon': {
    'unit': [
      'log-limit',
      'sample-config',
      'writer-thread',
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
