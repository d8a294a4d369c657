# Generates and installs tdad(8) and tdad.conf(5).
configure_file(
  input: 'tdad.8.in',
  output: 'tdad.8',
  configuration: install_paths,
  install_dir: get_option('mandir') / 'man8',
)

custom_target(
  'tdad.conf.5',
  input: [
    configure_file(input: 'tdad.conf.5.in', output: 'tdad.conf.5.frame', configuration: install_paths),
    sample_config,
  ],
  output: 'tdad.conf.5',
  command: [python, files('list-keys.py'), '@INPUT@'],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man5',
)
