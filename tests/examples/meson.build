# Builds the C examples in docs/examples, and the test that runs the examples.
example_tv_on = executable(
  'tv-on',
  '../../docs/examples/tv-on.c',
  dependencies: dependency('jansson'),
)

cec_proxy = gnome.gdbus_codegen(
  'tdad-cec',
  sources: '../../data/dbus/org.tdad.Cec1.xml',
  interface_prefix: 'org.tdad.',
  namespace: 'Tdad',
  autocleanup: 'all',
)
example_take_input = executable(
  'take-input',
  '../../docs/examples/take-input.c',
  cec_proxy[1],
  # The generated code does not meet the project's warnings.
  link_with: static_library('cec-proxy', cec_proxy, c_args: '-w', dependencies: gio),
  dependencies: gio,
)

test(
  'examples',
  executable('test-examples', 'test-examples.c', dependencies: support),
  suite: 'programs',
  protocol: 'tap',
  env: test_environment + {'PYTHONPATH': meson.project_build_root() / 'data/python'},
  depends: programs + [example_tv_on, example_take_input, python_module],
  timeout: 300,
)
