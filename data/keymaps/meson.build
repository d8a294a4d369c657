# Installs the infrared keymaps, and Kodi's map of the lircd key names.
install_data(
  'Lircmap.xml',
  'rc5-tv.toml',
  'rc6-tv.toml',
  install_dir: get_option('datadir') / 'tdad/keymaps',
)
