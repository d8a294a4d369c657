test_folders += {
  'host': {
    'programs': [
      'logind',
      'power-off',
      'suspend',
    ],
  },
}
