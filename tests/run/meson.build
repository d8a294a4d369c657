# Builds and registers the tests of tdad-run.
test_folders += {
  'run': {
    'programs': [
      'programs',
    ],
  },
}

# These programs contain the library's replacements for the C library's functions.
run_parts = static_library('run', run_adapter, include_directories: run_includes)
run_steps = static_library('run-steps', 'adapter.c', run_hooks, dependencies: support)
foreach name : ['descriptors', 'ioctls']
  test(
    'run-' + name,
    executable(
      'run-' + name,
      'test-' + name + '.c',
      link_whole: run_steps,
      link_with: run_parts,
      dependencies: support,
    ),
    suite: 'programs',
    protocol: 'tap',
    env: test_environment,
    depends: programs,
    timeout: 300,
  )
endforeach

foreach name : ['compliance', 'variants']
  test(
    'run-' + name,
    find_program(name),
    suite: 'programs',
    protocol: 'tap',
    env: test_environment,
    depends: programs,
    priority: 1,
    timeout: 300,
  )
endforeach
