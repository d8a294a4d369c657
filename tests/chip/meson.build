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
