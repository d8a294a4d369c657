# Lists the sources of the access to I2C devices, GPIO lines and CEC device nodes.
sources += files(
  'board.c',
  'cec-node.c',
  'i2c.c',
  'line-chips.c',
  'line-spec.c',
  'line.c',
  'linux-board.c',
  'linux-i2c.c',
  'linux-line.c',
)
sources += files(gpiod.version().version_compare('>= 2') ? 'gpiod-v2.c' : 'gpiod-v1.c')
