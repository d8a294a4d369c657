test_folders += {
  'input': {
    'unit': [
      'gestures',
      'keymap',
      'lircd',
    ],
    'programs': [
      'lirc-programs',
    ],
  },
}
