# Lists the sources of the chip's driver.
sources += files(
  'chip.c',
  'config.c',
  'fault.c',
  'frame.c',
  'health.c',
  'interrupt.c',
  'link.c',
  'mailbox.c',
  'part.c',
  'pins.c',
  'reader.c',
  'reset.c',
  'result.c',
  'settings.c',
  'startup.c',
  'wake.c',
)
