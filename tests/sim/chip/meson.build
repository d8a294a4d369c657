test_folders += {
  'sim/chip': {
    'unit': [
      'display',
      'registers',
      'rtc',
      'standby',
    ],
  },
}
