# Lists the tests of src/cec/protocol by suite. tests/meson.build explains the suites.
test_folders += {
  'cec/protocol': {
    'unit': [
      'key-words',
      'opcodes',
    ],
  },
}
