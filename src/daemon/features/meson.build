# Lists the sources of the features that make up a device.
sources += files(
  'cec-bus.c',
  'cec-device.c',
  'chip.c',
  'display.c',
  'host.c',
  'infrared.c',
  'input.c',
  'kernel-adapter.c',
  'keypad.c',
  'lircd.c',
  'port.c',
  'rtc.c',
  get_option('simulator') ? 'simulator.c' : 'no-simulator.c',
  'standby.c',
  'uinput.c',
)
