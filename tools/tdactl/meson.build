tdactl_sources = []
tdactl_commands = ''
foreach path : run_command(glob, '*.c', check: true).stdout().split()
  if path != 'main.c'
    tdactl_sources += path
  endif
  if path.startswith('cmd-')
    tdactl_commands += ' X(@0@)'.format(fs.stem(path).substring(4).underscorify())
  endif
endforeach
configure_file(output: 'command-list.h', configuration: {'CTL_COMMANDS(X)': tdactl_commands})

# A library, so that tests can link any part.
tdactl_parts = static_library('tdactl', tdactl_sources, dependencies: core)

tdactl = executable('tdactl', 'main.c', link_with: tdactl_parts, dependencies: core, install: true)
programs += tdactl

install_data(
  'tdactl.bash',
  rename: 'tdactl',
  install_dir: get_option('datadir') / 'bash-completion/completions',
)

# The program writes its own page, so a cross build has one only with an exe_wrapper.
if meson.can_run_host_binaries()
  custom_target(
    'tdactl.1',
    output: 'tdactl.1',
    command: [tdactl, '--manual'],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif
