# Lists the tests of tools/tdactl/commands by suite. tests/meson.build explains the suites.
test_folders += {
  'tdactl/commands': {
    'unit': [
      'mask',
    ],
    'programs': [
      'cec',
      'clock',
      'events',
      'everyday',
      'panel',
      'port',
      'reset',
      'room',
      'sim',
    ],
    'link_with': tdactl_parts,
  },
}
