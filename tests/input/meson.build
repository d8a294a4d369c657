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
