# Lists the tests of src/sim/chip by suite. tests/meson.build explains the suites.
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
