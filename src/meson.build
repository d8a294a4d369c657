gpiod_source = gpiod.version().version_compare('>= 2') ? 'hw/gpiod-v2.c' : 'hw/gpiod-v1.c'

sources = []
foreach path : run_command(glob, '*/*.c', check: true).stdout().split()
  if path != 'daemon/main.c' and (not path.startswith('hw/gpiod-v') or path == gpiod_source)
    sources += path
  endif
endforeach

features = ''
foreach name : [
  'simulator',
  'chip',
  'kernel_adapter',
  'cec_bus',
  'input',
  'uinput',
  'lircd',
  'port',
  'cec_device',
  'infrared',
  'keypad',
  'rtc',
  'standby',
  'display',
  'power',
]
  if fs.exists('daemon/feature-@0@.c'.format(name.replace('_', '-')))
    features += ' X(@0@)'.format(name)
  endif
endforeach
configure_file(
  output: 'feature-list.h',
  configuration: {
    'TDAD_FEATURES(X)': features,
    'HAVE_VARLINK': fs.exists('api/varlink.c').to_int(),
    'HAVE_SOCKET_CLIENT': fs.exists('client/socket.c').to_int(),
  },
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

programs = []
if fs.exists('daemon/main.c')
  programs += executable('tdad', 'daemon/main.c', dependencies: core, install: true)
endif
