test_folders += {
  'cec/protocol': {
    'unit': [
      'key-words',
      'opcodes',
    ],
  },
}
