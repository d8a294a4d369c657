# Builds the library that all programs share, and the daemon.
sources = []
subdir('base')
subdir('hw')
if get_option('simulator')
  subdir('sim')
endif
subdir('chip')
subdir('input')
subdir('cec')
subdir('port')
subdir('keys')
subdir('display')
subdir('rtc')
subdir('standby')
subdir('api')
subdir('client')
subdir('host')
subdir('daemon')

sources += gnome.genmarshal(
  'marshal',
  sources: 'base/marshal.list',
  prefix: 'tdad_marshal',
  valist_marshallers: true,
  extra_args: '--quiet',
)

includes = include_directories('.', '..', '../data')

# One archive for all programs; the linker takes from it only what each uses.
core = declare_dependency(
  link_with: static_library(
    'tdad',
    sources,
    resources,
    generated,
    include_directories: includes,
    dependencies: libraries,
  ),
  include_directories: includes,
  dependencies: libraries,
)

programs = [executable('tdad', 'daemon/main.c', dependencies: core, install: true)]
