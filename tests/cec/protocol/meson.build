test_folders += {
  'cec/protocol': {
    'unit': [
      'opcodes',
    ],
  },
}
