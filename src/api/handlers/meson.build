# Lists the sources of the API's method handlers.
sources += files(
  'cec-actions.c',
  'cec-device.c',
  'cec-line.c',
  'cec-sharing.c',
  'chip.c',
  'display.c',
  'infrared.c',
  'input.c',
  'kernel-adapter.c',
  'keypad.c',
  'port.c',
  'rtc.c',
  'standby.c',
)
if get_option('simulator')
  sources += files('simulator.c')
endif
