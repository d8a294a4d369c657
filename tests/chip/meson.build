# Lists the tests of src/chip by suite. tests/meson.build explains the suites.
test_folders += {
  'chip': {
    'unit': [
      'counted-reads',
      'frame',
      'mailbox',
      'recovery',
      'reset',
      'startup',
    ],
  },
}
