sources += files(
  'gestures.c',
  'input.c',
  'key-names.c',
  'keymap-file.c',
  'keymap.c',
  'lircd-protocol.c',
  'lircd.c',
  'sources.c',
  'toml.c',
  'uinput.c',
)
