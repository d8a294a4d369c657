# Defines the install paths, embeds the data files in the programs, and installs the API XML.

# What the templates under data/ can name, as @BINDIR@ and so on.
install_paths = {
  'VERSION': meson.project_version(),
  'BINDIR': prefix / get_option('bindir'),
  'LIBEXECDIR': prefix / get_option('libexecdir') / 'tdad',
  'DATADIR': prefix / get_option('datadir') / 'tdad',
  'CONFIG_FILE': prefix / get_option('sysconfdir') / 'tdad/tdad.conf',
  'RULES_FILE': prefix / get_option('sysconfdir') / 'tdad/rules.conf',
  'STATE_DIR': prefix / get_option('localstatedir') / 'lib/tdad',
}
systemd_unit_dir = get_option('systemd_dir') / 'system'
systemd_shutdown_dir = get_option('systemd_dir') / 'system-shutdown'

interface_paths = [
  'dbus/org.tdad.Cec1.xml',
  'dbus/org.tdad.Clock1.xml',
  'dbus/org.tdad.Device1.xml',
  'dbus/org.tdad.Display1.xml',
  'dbus/org.tdad.Infrared1.xml',
  'dbus/org.tdad.Input1.xml',
  'dbus/org.tdad.Panel1.xml',
  'dbus/org.tdad.Port1.xml',
  'dbus/org.tdad.Simulator1.xml',
  'dbus/org.tdad.Standby1.xml',
]
interfaces = files(interface_paths)
install_data(interfaces, install_dir: get_option('datadir') / 'dbus-1/interfaces')

embedded = ''
foreach path : interface_paths + [
  'keymaps/rc5-tv.toml',
  'keymaps/rc6-tv.toml',
  'layouts/14-segment.layout',
  'layouts/7-segment.layout',
  'layouts/leds.layout',
  'quirks/lg.conf',
  'quirks/panasonic.conf',
  'quirks/philips.conf',
  'quirks/samsung.conf',
  'quirks/toshiba.conf',
]
  embedded += '<file>@0@</file>'.format(path)
endforeach

resources = gnome.compile_resources(
  'resources',
  configure_file(
    input: 'resources.xml.in',
    output: 'resources.xml',
    configuration: {'FILES': embedded},
  ),
  c_name: 'tdad',
)

generated = []
subdir('config')
subdir('dbus')
subdir('keymaps')
subdir('layouts')
subdir('man')
subdir('polkit')
subdir('systemd')
subdir('udev')
subdir('varlink')
subdir('python/tdad')
