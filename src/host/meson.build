# Lists the sources of the host's suspend and power-off.
sources += files(
  'after-wake.c',
  'config.c',
  'logind.c',
  'supply-cut.c',
  'transition-handler.c',
  'transitions.c',
  'wake-note-writer.c',
)
