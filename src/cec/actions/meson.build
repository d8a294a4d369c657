sources += files(
  'action.c',
  'actions.c',
  'audio.c',
  'key.c',
  'power.c',
  'screen.c',
  'source.c',
  'standby.c',
  'wake.c',
)
