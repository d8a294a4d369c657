# Lists the tests of src/sim/room by suite. tests/meson.build explains the suites.
test_folders += {
  'sim/room': {
    'unit': [
      'cable',
      'room',
    ],
  },
}
