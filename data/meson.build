# What the templates under data/ can name, as @BINDIR@ and so on.
install_paths = {
  'VERSION': meson.project_version(),
  'BINDIR': prefix / get_option('bindir'),
  'LIBEXECDIR': prefix / get_option('libexecdir') / 'tdad',
  'DATADIR': prefix / get_option('datadir') / 'tdad',
  'CONFIG_FILE': prefix / get_option('sysconfdir') / 'tdad/tdad.conf',
  'STATE_DIR': prefix / get_option('localstatedir') / 'lib/tdad',
}
systemd_unit_dir = get_option('systemd_dir') / 'system'
systemd_shutdown_dir = get_option('systemd_dir') / 'system-shutdown'

interfaces = files(run_command(glob, 'dbus/org.tdad.*1.xml', check: true).stdout().split())
install_data(interfaces, install_dir: get_option('datadir') / 'dbus-1/interfaces')

embedded = ''
foreach path : run_command(glob, 'dbus/org.tdad.*1.xml', 'layouts/*.layout', 'keymaps/*.toml', 'quirks/*', check: true).stdout().split()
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
foreach folder : run_command(glob, '*/meson.build', check: true).stdout().split()
  subdir(fs.parent(folder))
endforeach
