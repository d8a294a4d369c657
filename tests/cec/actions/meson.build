# Lists the tests of src/cec/actions by suite. tests/meson.build explains the suites.
test_folders += {
  'cec/actions': {
    'unit': [
      'actions',
      'frame-counts',
      'sound',
      'sound-random',
    ],
  },
}
