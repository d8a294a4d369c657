# Installs the sample configuration, and copies it into place if there is no configuration yet.
sample_config = files('tdad.conf')
install_data(sample_config, install_dir: install_paths['DATADIR'])
meson.add_install_script(
  'install-config',
  install_paths['DATADIR'] / 'tdad.conf',
  install_paths['CONFIG_FILE'],
)
