# Lists the tests of tools/tdactl/selftest by suite. tests/meson.build explains the suites.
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
