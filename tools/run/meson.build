# Builds and installs tdad-run, and the library that it preloads into other programs.
run_library_dir = get_option('libdir') / 'tdad'
run_includes = include_directories('../..')
run_common = files('descriptor.c', 'json.c', 'next.c', 'stream.c')
run_adapter = run_common + files(
  'address.c',
  'configuration.c',
  'events.c',
  'file-operations.c',
  'handles.c',
  'opcodes.c',
  'receive.c',
  'transmit.c',
  'uplink.c',
  'watches.c',
  'worker.c',
)
run_hooks = files('hooks-epoll.c', 'hooks-file.c', 'hooks-poll.c')

# A library with a sanitizer cannot be preloaded in a program that has none. The tests link the same
# sources into their own programs, where the sanitizers do check them.
run_library = shared_library(
  'tdad-run',
  run_adapter,
  run_hooks,
  include_directories: run_includes,
  gnu_symbol_visibility: 'hidden',
  override_options: ['b_sanitize=none', 'b_lto=false'],
  install: true,
  install_dir: run_library_dir,
)

programs += executable(
  'tdad-run',
  'main.c',
  'program.c',
  run_common,
  c_args: [
    '-DRUN_LIBRARY_DIR="@0@"'.format(run_library_dir),
    '-DRUN_INSTALLED_DIR="@0@"'.format(prefix / run_library_dir),
  ],
  include_directories: run_includes,
  link_depends: run_library,
  install: true,
)

configure_file(
  input: 'tdad-run.1.in',
  output: 'tdad-run.1',
  configuration: install_paths,
  install_dir: get_option('mandir') / 'man1',
)
