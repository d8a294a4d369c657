# Lists the tests of src/host by suite. tests/meson.build explains the suites.
test_folders += {
  'host': {
    'programs': [
      'after-wake',
      'logind',
      'power-off',
      'suspend',
    ],
  },
}
