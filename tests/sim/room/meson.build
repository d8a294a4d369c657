test_folders += {
  'sim/room': {
    'unit': [
      'cable',
      'room',
    ],
  },
}
