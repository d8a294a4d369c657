# The shutdown program's work on a simulated chip. Only the guest runs the whole program.
test(
  'switch-off',
  executable(
    'shutdown-switch-off',
    'test-switch-off.c',
    include_directories: include_directories('../../tools'),
    link_with: shutdown_parts,
    dependencies: support,
  ),
  suite: 'unit',
  protocol: 'tap',
  env: test_environment,
  timeout: 300,
)
