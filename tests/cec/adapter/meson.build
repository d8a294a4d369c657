test_folders += {
  'cec/adapter': {
    'unit': [
      'kernel-adapter',
      'kernel-api',
    ],
  },
}
