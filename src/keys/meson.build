# Lists the sources of the TDA9951's infrared receiver and panel keys.
sources += files(
  'infrared-config.c',
  'infrared.c',
  'keypad-config.c',
  'keypad.c',
)
