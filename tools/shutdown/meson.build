# Builds and installs tdad-shutdown, which systemd runs at the end of a shutdown.

# These files form a library so that tests can run them against a simulated chip.
shutdown_parts = static_library(
  'tdad-shutdown',
  'allowed-chips.c',
  'notes.c',
  'siblings.c',
  'switch-off.c',
  dependencies: core,
)

programs += executable(
  'tdad-shutdown',
  'main.c',
  link_with: shutdown_parts,
  dependencies: core,
  install: true,
  install_dir: systemd_shutdown_dir,
)
