sources += files(
  'infrared-config.c',
  'infrared.c',
  'keypad-config.c',
  'keypad.c',
)
