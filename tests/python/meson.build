# Registers the tests of the Python module.
test(
  'python-module',
  python,
  args: ['-B', '-W', 'error', files('test_module.py')],
  suite: 'programs',
  env: test_environment + {'PYTHONPATH': meson.project_build_root() / 'data/python'},
  depends: programs + python_module,
  timeout: 300,
)
