test_folders += {
  'tdactl/doctor': {
    'unit': [
      'probe',
    ],
    'link_with': tdactl_parts,
  },
}
