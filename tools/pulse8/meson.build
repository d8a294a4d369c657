# Builds and installs tdad-pulse8, the virtual Pulse-Eight adapter, with its units.

# These files form a library so that tests can link against them.
pulse8_parts = static_library(
  'pulse8',
  'access.c',
  'bridge.c',
  'fallback.c',
  'firmware.c',
  'link.c',
  'packet.c',
  'relay.c',
  'shared-link.c',
  'terminal.c',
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

configure_file(
  input: 'tdad-pulse8.1.in',
  output: 'tdad-pulse8.1',
  configuration: install_paths,
  install_dir: get_option('mandir') / 'man1',
)
configure_file(
  input: 'tdad-pulse8@.service.in',
  output: 'tdad-pulse8@.service',
  configuration: install_paths,
  install_dir: systemd_unit_dir,
)
install_data('tdad-pulse8-attach@.service', install_dir: systemd_unit_dir)
