# Installs the systemd units, the scripts that they run, and the sysusers.d file.
foreach unit : ['tdad.service', 'tdad-clock.service', 'tdad-nodes.service', 'tdad-rules.service']
  configure_file(
    input: unit + '.in',
    output: unit,
    configuration: install_paths,
    install_dir: systemd_unit_dir,
  )
endforeach
install_data(
  configure_file(
    input: 'tdad-rules-user.service.in',
    output: 'tdad-rules-user.service',
    configuration: install_paths,
  ),
  rename: 'tdad-rules.service',
  install_dir: get_option('systemd_dir') / 'user',
)
install_data('tdad.socket', install_dir: systemd_unit_dir)
install_data('sysusers.conf', rename: 'tdad.conf', install_dir: 'lib/sysusers.d')
install_data(
  'grant-nodes',
  'record-config',
  install_dir: install_paths['LIBEXECDIR'],
  install_mode: 'rwxr-xr-x',
)
