# Lists the tests of src/api/dbus by suite. tests/meson.build explains the suites.
test_folders += {
  'api/dbus': {
    'programs': [
      'bus-restart',
      'bus-stall',
      'no-reply',
    ],
  },
}
