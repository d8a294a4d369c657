support = declare_dependency(
  link_with: static_library(
    'test-support',
    run_command(glob, 'support/*.c', check: true).stdout().split(),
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

# Each suite's folder, and the transports that its tests run over.
suites = {'unit': [''], 'integration': ['dbus'], 'programs': ['']}
if fs.exists('../src/client/socket.c')
  suites += {'integration': ['dbus', 'socket']}
endif

foreach suite, transports : suites
  foreach path : run_command(glob, suite / 'test-*.c', check: true).stdout().split()
    name = fs.stem(path).substring(5)
    program = executable(suite + '-' + name, path, dependencies: support)
    foreach transport : transports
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

foreach folder : run_command(glob, '*/meson.build', check: true).stdout().split()
  subdir(fs.parent(folder))
endforeach
