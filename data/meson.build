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
