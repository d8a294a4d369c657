# Lists the tests of tools/shutdown by suite. tests/meson.build explains the suites.

# The siblings test reads the states of processes, which qemu-user does not show truthfully, so it
# is not among the unit tests. Only the guest runs the whole shutdown program.
test_folders += {
  'shutdown': {
    'unit': [
      'switch-off',
    ],
    'programs': [
      'allowed-chips',
      'siblings',
    ],
    'link_with': shutdown_parts,
  },
}
