test_folders += {
  'api/dbus': {
    'programs': [
      'bus-restart',
      'no-reply',
    ],
  },
}
