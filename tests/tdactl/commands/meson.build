test_folders += {
  'tdactl/commands': {
    'unit': [
      'mask',
    ],
    'programs': [
      'cec',
      'clock',
      'events',
      'everyday',
      'panel',
      'port',
      'room',
      'sim',
    ],
    'link_with': tdactl_parts,
  },
}
