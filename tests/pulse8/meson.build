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
