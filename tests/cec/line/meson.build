test_folders += {
  'cec/line': {
    'unit': [
      'bus',
      'causes',
    ],
    'integration': [
      'api',
    ],
  },
}
