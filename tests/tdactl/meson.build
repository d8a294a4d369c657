# The parts of tdactl, in-process. tests/programs runs the whole program.
foreach name : ['commands', 'filter', 'mask', 'probe', 'result', 'route', 'times']
  test(
    'tdactl-' + name,
    executable(
      'tdactl-' + name,
      'test-@0@.c'.format(name),
      include_directories: include_directories('../../tools'),
      link_with: tdactl_parts,
      dependencies: support,
    ),
    # That one starts the daemon, which a unit test under qemu-user cannot.
    suite: name == 'route' ? 'programs' : 'unit',
    protocol: 'tap',
    env: test_environment,
    depends: programs,
    timeout: 300,
  )
endforeach
