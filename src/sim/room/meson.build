# Lists the sources of the simulated TV, amplifier and cable.
sources += files(
  'amplifier-volume.c',
  'amplifier.c',
  'cable.c',
  'edid-rom.c',
  'room-device.c',
  'room.c',
  'shifter.c',
  'tv-brands.c',
  'tv-remote.c',
  'tv.c',
  'viewer.c',
)
