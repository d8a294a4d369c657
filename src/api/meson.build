# Lists the sources of the API registry and its transports.
sources += files(
  'call-queue.c',
  'call.c',
  'departed.c',
  'json-event.c',
  'json.c',
  'registry.c',
  'schema.c',
)
subdir('dbus')
subdir('handlers')
subdir('varlink')
