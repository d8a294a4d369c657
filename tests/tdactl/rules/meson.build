# Lists the tests of tools/tdactl/rules by suite. tests/meson.build explains the suites.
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
