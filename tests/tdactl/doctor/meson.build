test_folders += {
  'tdactl/doctor': {
    'unit': [
      'probe',
    ],
    'programs': [
      'cec',
    ],
    'link_with': tdactl_parts,
  },
}
