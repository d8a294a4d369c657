# Lists the sources of the CEC operations that take several messages, such as waking the TV.
sources += files(
  'action.c',
  'actions.c',
  'audio-status.c',
  'audio-target.c',
  'key.c',
  'mute.c',
  'power.c',
  'screen.c',
  'source.c',
  'standby.c',
  'wake.c',
  'system-audio.c',
  'volume-level.c',
  'volume-steps.c',
)
