# Lists the sources of the simulator.
sources += files(
  'board.c',
  'log.c',
  'node.c',
  'pin.c',
  'settings.c',
  'wire.c',
)
subdir('chip')
subdir('room')
