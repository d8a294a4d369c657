# Lists the sources of the key stream, keymaps, the virtual keyboard and the lircd socket.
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
