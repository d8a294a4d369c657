# Builds the test support library, and builds and registers the tests that each folder lists.
support = declare_dependency(
  link_with: static_library(
    'test-support',
    [
      'support/board.c',
      'support/cec.c',
      'support/child.c',
      'support/daemon-calls.c',
      'support/daemon.c',
      'support/edid.c',
      'support/files.c',
      'support/fixture-steps.c',
      'support/fixture.c',
      'support/keys-display.c',
      'support/logind.c',
      'support/loop.c',
      'support/match.c',
      'support/port.c',
      'support/registers.c',
      'support/rtc-standby.c',
      'support/tdactl.c',
      'support/tdad.c',
      'support/tool.c',
      'support/varlink-server.c',
      'support/varlink.c',
    ],
    dependencies: core,
  ),
  include_directories: include_directories('.', '../tools'),
  dependencies: core,
)

test_environment = {
  'G_TEST_SRCDIR': meson.project_source_root(),
  'G_TEST_BUILDDIR': meson.project_build_root(),
  'G_SLICE': 'always-malloc',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
}

# The folders mirror those of src and tools. Each lists the NAME of its test-NAME.c files by suite:
#   unit          runs in one process, so it also runs under qemu-user;
#   integration   starts the daemon, and runs once over D-Bus and once over the socket;
#   programs      starts other programs too.
test_folders = {}
subdir('api')
subdir('api/dbus')
subdir('api/varlink')
subdir('base')
subdir('cec/actions')
subdir('cec/adapter')
subdir('cec/device')
subdir('cec/line')
subdir('cec/protocol')
subdir('chip')
subdir('client')
subdir('daemon')
subdir('display')
subdir('host')
subdir('input')
subdir('keys')
subdir('mqtt')
subdir('port')
subdir('pulse8')
subdir('rtc')
subdir('run')
subdir('shutdown')
subdir('sim')
subdir('sim/chip')
subdir('sim/room')
subdir('standby')
subdir('tdactl')
subdir('tdactl/commands')
subdir('tdactl/doctor')
subdir('tdactl/rules')
subdir('tdactl/selftest')

transports = {'unit': [''], 'integration': ['dbus', 'socket'], 'programs': ['']}
foreach folder, members : test_folders
  foreach suite, suite_transports : transports
    foreach file : members.get(suite, [])
      name = folder.replace('/', '-') + '-' + file
      program = executable(
        name,
        folder / 'test-' + file + '.c',
        link_with: members.get('link_with', []),
        dependencies: support,
      )
      foreach transport : suite_transports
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
endforeach

subdir('bench')
subdir('examples')
subdir('fuzz')
subdir('python')
subdir('soak')
subdir('vm')
