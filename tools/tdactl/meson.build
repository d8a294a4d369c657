tools_includes = include_directories('..')

tdactl_sources = [
  'arguments.c',
  'command.c',
  'completion.c',
  'connection.c',
  'events.c',
  'failure.c',
  'filter.c',
  'help.c',
  'inbox.c',
  'layout.c',
  'manual.c',
  'members.c',
  'options.c',
  'output.c',
  'result.c',
  'route.c',
  'times.c',
  'values.c',
  'commands/cec-shared.c',
  'commands/deadline.c',
  'commands/drawing.c',
  'commands/mask.c',
  'commands/recording.c',
  'doctor/findings.c',
  'doctor/probe-bus.c',
  'doctor/probe.c',
  'doctor/via-daemon.c',
]

# Each is a commands/NAME.c, and a row of the table of commands.
tdactl_commands = ''
foreach name : [
  'alarm',
  'box',
  'call',
  'claim',
  'clock',
  'devices',
  'display',
  'doctor',
  'edid',
  'infrared',
  'input',
  'key',
  'learn',
  'monitor',
  'mute',
  'osd',
  'panel',
  'poll',
  'port',
  'power',
  'record',
  'replay',
  'send',
  'sim',
  'sleep',
  'status',
  'timer',
  'volume',
  'wait',
]
  tdactl_sources += 'commands/@0@.c'.format(name)
  tdactl_commands += ' X(@0@)'.format(name.underscorify())
endforeach
configure_file(output: 'command-list.h', configuration: {'CTL_COMMANDS(X)': tdactl_commands})

# A library, so that tests can link any part.
tdactl_parts = static_library(
  'tdactl',
  tdactl_sources,
  include_directories: tools_includes,
  dependencies: core,
)

tdactl = executable(
  'tdactl',
  'main.c',
  include_directories: tools_includes,
  link_with: tdactl_parts,
  dependencies: core,
  install: true,
)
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
