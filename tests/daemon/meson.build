# Lists the tests of src/daemon by suite. tests/meson.build explains the suites.
test_folders += {
  'daemon': {
    'unit': [
      'log-limit',
      'power-cuts',
      'sample-config',
      'writer-thread',
    ],
    'integration': [
      'reload',
    ],
    'programs': [
      'options',
      'service',
      'stalls',
    ],
  },
}
