# Lists the tests of tools/tdactl/doctor by suite. tests/meson.build explains the suites.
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
