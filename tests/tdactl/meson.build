# Lists the tests of tools/tdactl by suite. tests/meson.build explains the suites.
test_folders += {
  'tdactl': {
    'unit': [
      'commands',
      'filter',
      'filter-index',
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
