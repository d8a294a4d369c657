# Lists the tests of tools/pulse8 by suite. tests/meson.build explains the suites.
test_folders += {
  'pulse8': {
    'unit': [
      'protocol',
    ],
    'programs': [
      'libcec',
      'terminal',
    ],
    'link_with': pulse8_parts,
  },
}
