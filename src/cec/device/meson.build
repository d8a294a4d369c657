sources += files(
  'cec-device.c',
  'config.c',
  'controls.c',
  'facts.c',
  'identity.c',
  'neighbours.c',
  'opcode-claims.c',
  'quirks.c',
  'remote.c',
  'routing.c',
  'scan.c',
  'vendors.c',
)
