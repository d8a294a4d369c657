# Lists the tests of src/client by suite. tests/meson.build explains the suites.
test_folders += {
  'client': {
    'unit': [
      'socket',
    ],
  },
}
