# Lists the tests of src/input by suite. tests/meson.build explains the suites.
test_folders += {
  'input': {
    'unit': [
      'gestures',
      'keymap',
      'keymap-plain',
      'lircd',
      'uinput',
    ],
    'programs': [
      'lirc-programs',
    ],
  },
}
