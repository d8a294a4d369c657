# Lists the tests of src/api by suite. tests/meson.build explains the suites.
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
