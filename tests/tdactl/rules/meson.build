test_folders += {
  'tdactl/rules': {
    'unit': [
      'engine',
      'file',
      'window',
    ],
    'integration': [
      'service',
    ],
    'programs': [
      'limits',
    ],
    'link_with': tdactl_parts,
  },
}
