sources += files(
  'standby.c',
  'state.c',
  'trigger-store.c',
  'trigger-tables.c',
  'trigger-watch.c',
  'triggers.c',
  'wake-note.c',
)
