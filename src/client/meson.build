sources += files(
  'client.c',
  'dbus.c',
  'socket-link.c',
  'socket.c',
)
