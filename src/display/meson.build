# Lists the sources of the TDA9951's display.
sources += files(
  'config.c',
  'display.c',
  'font.c',
  'layout-file.c',
  'layout.c',
  'switch-off.c',
  'vfd.c',
)
