# Installs the display layouts.
install_data(
  '14-segment.layout',
  '7-segment.layout',
  'leds.layout',
  install_dir: get_option('datadir') / 'tdad/layouts',
)
