sources += files(
  'desktop-keys.c',
  'gestures.c',
  'input.c',
  'key-names.c',
  'keymap-file.c',
  'keymap-plain.c',
  'keymap.c',
  'lircd-protocol.c',
  'lircd.c',
  'sources.c',
  'toml.c',
  'uinput.c',
)
