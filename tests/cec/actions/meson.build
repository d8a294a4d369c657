test_folders += {
  'cec/actions': {
    'unit': [
      'actions',
      'frame-counts',
      'sound',
      'sound-random',
    ],
  },
}
