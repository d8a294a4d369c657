# Lists the tests of src/rtc by suite. tests/meson.build explains the suites.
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
