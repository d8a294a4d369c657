# Finds the libraries, sets the compiler options and paths, and builds each part of the project.
project(
  'tdad',
  'c',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
fs = import('fs')
gnome = import('gnome')
python = find_program('python3')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="tdad"',
  '-DG_LOG_USE_STRUCTURED',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    '-Wno-missing-field-initializers',
    '-Wno-sign-conversion',
    '-Wno-unused-parameter',
  ),
  language: 'c',
)

gio = dependency('gio-unix-2.0', version: '>= 2.74', include_type: 'system')
gpiod = dependency('libgpiod', version: '>= 1.6')
libraries = [
  gio,
  gpiod,
  cc.find_library('i2c', has_headers: 'i2c/smbus.h'),
  dependency('jansson', version: '>= 2.14'),
  dependency('libevdev', include_type: 'system'),
  dependency('libsystemd'),
]

prefix = get_option('prefix')
settings = configuration_data()
settings.set_quoted('TDAD_VERSION', meson.project_version())
settings.set_quoted('TDAD_CONFIG_FILE', prefix / get_option('sysconfdir') / 'tdad/tdad.conf')
settings.set_quoted('TDAD_DATA_DIR', prefix / get_option('datadir') / 'tdad')
settings.set_quoted('TDAD_STATE_DIR', prefix / get_option('localstatedir') / 'lib/tdad')
settings.set_quoted('TDAD_SOCKET', '/run/tdad/socket')
settings.set10('TDAD_HAS_SIMULATOR', get_option('simulator'))
configure_file(output: 'build-config.h', configuration: settings)

subdir('data')
subdir('src')
subdir('tools/pulse8')
subdir('tools/run')
subdir('tools/shutdown')
subdir('tools/tdactl')
subdir('tools/mqtt')
if get_option('tests') and get_option('simulator')
  subdir('tests')
elif get_option('tests')
  message('The tests are not built, because they need the simulator.')
endif
