sources += files(
  'clock.c',
  'counters.c',
  'error.c',
  'keyfile.c',
  'listener.c',
  'peer.c',
  'resource.c',
  'section.c',
  'signal.c',
  'tasks.c',
  'text.c',
  'unix-socket.c',
)
