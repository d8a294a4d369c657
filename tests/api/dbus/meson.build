test_folders += {
  'api/dbus': {
    'programs': [
      'bus-restart',
    ],
  },
}
