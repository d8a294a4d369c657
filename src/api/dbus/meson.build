sources += files(
  'objects.c',
  'peers.c',
  'server.c',
  'watch.c',
)
