test_folders += {
  'chip': {
    'unit': [
      'frame',
      'mailbox',
      'recovery',
      'startup',
    ],
  },
}
