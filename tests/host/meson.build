test_folders += {
  'host': {
    'programs': [
      'after-wake',
      'logind',
      'power-off',
      'suspend',
    ],
  },
}
