# Lists the sources of the socket transport, which speaks Varlink.
sources += files(
  'connection.c',
  'event.c',
  'filter.c',
  'message.c',
  'methods.c',
  'server.c',
  'stream.c',
)
