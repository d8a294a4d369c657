install_data(
  'Lircmap.xml',
  'rc5-tv.toml',
  'rc6-tv.toml',
  install_dir: get_option('datadir') / 'tdad/keymaps',
)
