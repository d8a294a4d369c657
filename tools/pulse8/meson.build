# A library, so that tests can link any part.
pulse8_parts = static_library(
  'pulse8',
  'access.c',
  'bridge.c',
  'firmware.c',
  'link.c',
  'packet.c',
  'relay.c',
  'terminal.c',
  'translation.c',
  'uplink.c',
  dependencies: core,
)

programs += executable(
  'tdad-pulse8',
  'main.c',
  link_with: pulse8_parts,
  dependencies: core,
  install: true,
)
