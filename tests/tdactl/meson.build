test_folders += {
  'tdactl': {
    'unit': [
      'commands',
      'filter',
      'result',
      'times',
    ],
    'programs': [
      'program',
      'route',
    ],
    'link_with': tdactl_parts,
  },
}
