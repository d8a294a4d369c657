test_folders += {
  'cec/adapter': {
    'unit': [
      'kernel-adapter',
      'kernel-api',
      'kernel-connector',
    ],
    'link_with': static_library('fake-kernel', 'fake-kernel.c', dependencies: core),
  },
}
