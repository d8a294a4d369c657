test_folders += {
  'tdactl/selftest': {
    'unit': [
      'safety',
      'switches',
      'table',
    ],
    'link_with': tdactl_parts,
  },
}
