# Lists the sources of the HDMI port: hot plug, EDID and level shifters.
sources += files(
  'config.c',
  'ddc.c',
  'drm.c',
  'edid-dump.c',
  'edid-file.c',
  'edid-probe.c',
  'edid.c',
  'mode-switch.c',
  'outputs.c',
  'port.c',
  'sink.c',
  'watch.c',
)
