sources += files(
  'config.c',
  'logind.c',
  'supply-cut.c',
  'transition-handler.c',
  'transitions.c',
  'wake-note-writer.c',
)
