# Lists the tests of src/cec/adapter by suite. tests/meson.build explains the suites.
test_folders += {
  'cec/adapter': {
    'unit': [
      'kernel-adapter',
      'kernel-api',
      'kernel-connector',
      'kernel-room',
    ],
    'programs': [
      'kernel-sharing',
    ],
    'link_with': static_library('fake-kernel', 'fake-kernel.c', dependencies: core),
  },
}
