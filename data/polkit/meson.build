# Installs the daemon's polkit rules.
install_data('50-tdad.rules', install_dir: get_option('datadir') / 'polkit-1/rules.d')
