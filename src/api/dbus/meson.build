# Lists the sources of the D-Bus transport.
sources += files(
  'connection.c',
  'objects.c',
  'peers.c',
  'server.c',
  'signals.c',
  'watch.c',
)
