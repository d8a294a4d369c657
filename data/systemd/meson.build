foreach unit : ['tdad.service', 'tdad-clock.service', 'tdad-nodes.service']
  configure_file(
    input: unit + '.in',
    output: unit,
    configuration: install_paths,
    install_dir: systemd_unit_dir,
  )
endforeach
install_data('tdad.socket', install_dir: systemd_unit_dir)
install_data('sysusers.conf', rename: 'tdad.conf', install_dir: 'lib/sysusers.d')
install_data(
  'grant-nodes',
  'record-config',
  install_dir: install_paths['LIBEXECDIR'],
  install_mode: 'rwxr-xr-x',
)
