# Installs the daemon's udev rules.
install_data('70-tdad.rules', install_dir: get_option('udev_dir') / 'rules.d')
