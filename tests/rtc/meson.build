test_folders += {
  'rtc': {
    'unit': [
      'alarms',
      'random',
      'timers',
    ],
    'integration': [
      'api',
    ],
    'programs': [
      'repeating',
    ],
  },
}
