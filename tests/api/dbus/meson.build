test_folders += {
  'api/dbus': {
    'programs': [
      'bus-restart',
      'bus-stall',
      'no-reply',
    ],
  },
}
