test_folders += {
  'tdactl/commands': {
    'unit': [
      'mask',
    ],
    'programs': [
      'cec',
      'clock',
      'events',
      'panel',
      'port',
      'sim',
    ],
    'link_with': tdactl_parts,
  },
}
