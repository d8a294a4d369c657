# Lists the sources of the TDA9951's Standby and its triggers.
sources += files(
  'standby.c',
  'state.c',
  'trigger-store.c',
  'trigger-tables.c',
  'trigger-watch.c',
  'triggers.c',
  'wake-note.c',
)
