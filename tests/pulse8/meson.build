# The pure parts of tdad-pulse8. tests/programs runs the whole program.
test(
  'pulse8-protocol',
  executable(
    'pulse8-protocol',
    'test-protocol.c',
    include_directories: include_directories('../../tools'),
    link_with: pulse8_parts,
    dependencies: support,
  ),
  suite: 'unit',
  protocol: 'tap',
  env: test_environment,
)
