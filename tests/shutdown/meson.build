# The parts of the shutdown program. Only the guest runs the whole of it.
foreach name : ['siblings', 'switch-off']
  test(
    name,
    executable(
      'shutdown-' + name,
      'test-@0@.c'.format(name),
      include_directories: include_directories('../../tools'),
      link_with: shutdown_parts,
      dependencies: support,
    ),
    # That one reads the states of processes, which qemu-user makes up.
    suite: name == 'siblings' ? 'programs' : 'unit',
    protocol: 'tap',
    env: test_environment,
    timeout: 300,
  )
endforeach
