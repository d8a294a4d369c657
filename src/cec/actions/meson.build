sources += files(
  'action.c',
  'audio.c',
  'key.c',
  'power.c',
  'screen.c',
)
