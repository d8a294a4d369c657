# A library, so that tests can put a simulated chip under it.
shutdown_parts = static_library('tdad-shutdown', 'siblings.c', 'switch-off.c', dependencies: core)

programs += executable(
  'tdad-shutdown',
  'main.c',
  link_with: shutdown_parts,
  dependencies: core,
  install: true,
  install_dir: systemd_shutdown_dir,
)
