sources += files(
  'config.c',
  'display.c',
  'font.c',
  'layout-file.c',
  'layout.c',
  'vfd.c',
)
