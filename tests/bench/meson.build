# Builds the test of an idle daemon's wake-ups, and the benchmark's programs.
test(
  'rest',
  executable('test-rest', 'test-rest.c', dependencies: support, link_args: '-Wl,--wrap=adjtimex'),
  suite: 'unit',
  protocol: 'tap',
  env: test_environment,
  timeout: 300,
)

# Not among the tests: tools/bench runs these.
executable('bench-tdad', 'board.c', '../../src/daemon/main.c', dependencies: core)
executable('bench-baseline', 'baseline.c', dependencies: core)
executable(
  'bench',
  'frames.c',
  'listener.c',
  'main.c',
  'preload.c',
  'resources.c',
  'rules.c',
  'samples.c',
  'speed.c',
  'subject.c',
  dependencies: core,
)
