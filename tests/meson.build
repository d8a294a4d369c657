support = declare_dependency(
  link_with: static_library(
    'test-support',
    [
      'support/bench.c',
      'support/board.c',
      'support/box-calls.c',
      'support/box.c',
      'support/bystander.c',
      'support/cec-box.c',
      'support/child.c',
      'support/daemon.c',
      'support/edid.c',
      'support/files.c',
      'support/logind.c',
      'support/loop.c',
      'support/match.c',
      'support/panel.c',
      'support/port.c',
      'support/stack.c',
      'support/talk.c',
      'support/tdactl.c',
      'support/tdad.c',
      'support/varlink-server.c',
      'support/varlink.c',
    ],
    dependencies: core,
  ),
  include_directories: include_directories('.'),
  dependencies: core,
)

test_environment = {
  'G_TEST_SRCDIR': meson.project_source_root(),
  'G_TEST_BUILDDIR': meson.project_build_root(),
  'G_SLICE': 'always-malloc',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
}

# Each suite's folder, the transports that it runs over, and the NAME of each test-NAME.c.
suites = {
  'unit': {
    'transports': [''],
    'names': [
      'alarms',
      'bus',
      'cec-actions',
      'cec-device',
      'cec-neighbours',
      'cec-opcodes',
      'cec-scenarios',
      'cec-settings',
      'cec-vendors',
      'clock-random',
      'display',
      'edid-file',
      'edid',
      'frame',
      'infrared',
      'json',
      'kernel-adapter',
      'kernel-api',
      'keymap',
      'keypad',
      'layout',
      'lircd',
      'listener',
      'log-limit',
      'mailbox',
      'panel-settings',
      'port-config',
      'recovery',
      'sample-config',
      'settings',
      'sim-chip',
      'sim-display',
      'sim-faults',
      'sim-port',
      'sim-room',
      'sim-rtc',
      'sim-standby',
      'sim-wire',
      'socket-client',
      'standby-modes',
      'standby',
      'startup',
      'state',
      'timers',
      'triggers',
      'varlink-calls',
      'varlink-events',
      'varlink-input',
      'vfd',
      'wake-note',
      'watch',
    ],
  },
  'integration': {
    'transports': ['dbus', 'socket'],
    'names': [
      'cec-device',
      'clock',
      'display',
      'keys',
      'port-files',
      'port-power',
      'port',
      'reload',
      'simulator',
      'standby',
      'transport',
    ],
  },
  'programs': {
    'transports': [''],
    'names': [
      'bus-restart',
      'libcec',
      'lirc',
      'logind',
      'panel-commands',
      'power-off',
      'pulse8',
      'socket-crowd',
      'socket-start',
      'socket-walk',
      'suspend',
      'tdactl-cec',
      'tdactl-clock',
      'tdactl-events',
      'tdactl-port',
      'tdactl-sim',
      'tdactl',
      'tdad-options',
      'tdad-service',
    ],
  },
}

foreach suite, members : suites
  foreach name : members['names']
    program = executable(suite + '-' + name, suite / 'test-' + name + '.c', dependencies: support)
    foreach transport : members['transports']
      test(
        transport == '' ? name : name + '-' + transport,
        program,
        suite: suite,
        protocol: 'tap',
        env: test_environment + {'TDAD_TEST_TRANSPORT': transport},
        depends: programs,
        timeout: 300,
      )
    endforeach
  endforeach
endforeach

subdir('bench')
subdir('examples')
subdir('fuzz')
subdir('pulse8')
subdir('shutdown')
subdir('soak')
subdir('tdactl')
subdir('vm')
