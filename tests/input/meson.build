test_folders += {
  'input': {
    'unit': [
      'keymap',
      'lircd',
    ],
    'programs': [
      'lirc-programs',
    ],
  },
}
