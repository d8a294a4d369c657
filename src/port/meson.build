sources += files(
  'config.c',
  'ddc.c',
  'drm.c',
  'edid-dump.c',
  'edid-file.c',
  'edid.c',
  'look.c',
  'outputs.c',
  'port.c',
  'power.c',
  'sink.c',
  'watch.c',
)
