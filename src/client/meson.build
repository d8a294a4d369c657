# Lists the sources of the client library.
sources += files(
  'client.c',
  'dbus.c',
  'socket-link.c',
  'socket.c',
)
