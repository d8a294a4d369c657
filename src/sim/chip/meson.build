# Lists the sources of the simulated chips.
sources += files(
  'cec.c',
  'chip.c',
  'display.c',
  'i2c-bus.c',
  'keypad.c',
  'mailbox.c',
  'registers.c',
  'rtc.c',
  'services.c',
  'settings.c',
  'standby.c',
)
