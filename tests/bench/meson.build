# Not among the tests: tools/bench runs these.
executable('bench-tdad', 'board.c', '../../src/daemon/main.c', dependencies: core)
executable('bench-baseline', 'baseline.c', dependencies: core)
executable(
  'bench',
  'listener.c',
  'main.c',
  'samples.c',
  'speed.c',
  'subject.c',
  'thrift.c',
  dependencies: core,
)
