install_data('rc5-tv.toml', 'rc6-tv.toml', install_dir: get_option('datadir') / 'tdad/keymaps')
