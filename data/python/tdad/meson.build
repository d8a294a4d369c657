# Generates and installs the Python module.

# This folder has the package's name, so that its parent in the build folder can be on PYTHONPATH.
python_dir = get_option('python_dir')
if python_dir == ''
  python_dir = run_command(
    python,
    '-c',
    '''import site, sys
default = "%s/lib/python%d.%d/site-packages" % (sys.argv[1], *sys.version_info[:2])
print(next((p for p in site.getsitepackages() if p.startswith(sys.argv[1] + "/lib")), default))''',
    prefix,
    check: true,
  ).stdout().strip()
endif

python_module = custom_target(
  'python-module',
  output: '__init__.py',
  command: [python, '-B', api_generator, 'python', '@OUTPUT@'],
  depend_files: [api_sources, files('../runtime.py')],
  install: true,
  install_dir: python_dir / 'tdad',
)
install_data('py.typed', install_dir: python_dir / 'tdad')
