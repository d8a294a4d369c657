test_folders += {
  'cec/line': {
    'unit': [
      'bus',
    ],
    'integration': [
      'api',
    ],
  },
}
