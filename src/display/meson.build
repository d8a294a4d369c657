sources += files(
  'config.c',
  'display.c',
  'font.c',
  'layout-file.c',
  'layout.c',
  'switch-off.c',
  'vfd.c',
)
