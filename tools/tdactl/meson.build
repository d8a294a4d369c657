# Builds and installs tdactl, with its Bash completion and its man page.
tools_includes = include_directories('..')

tdactl_sources = [
  'arguments.c',
  'command-table.c',
  'command.c',
  'completion.c',
  'connection.c',
  'event-queue.c',
  'events.c',
  'failure.c',
  'filter-values.c',
  'filter-index.c',
  'filter.c',
  'help.c',
  'manual.c',
  'members.c',
  'options.c',
  'output.c',
  'parser.c',
  'result-text.c',
  'result.c',
  'route.c',
  'shortcuts.c',
  'times.c',
  'values.c',
  'commands/cec-shared.c',
  'commands/drawing.c',
  'commands/mask.c',
  'commands/recording.c',
  'commands/rtc-shared.c',
  'doctor/cable.c',
  'doctor/findings.c',
  'doctor/line.c',
  'doctor/probe-adapter.c',
  'doctor/probe-bus.c',
  'doctor/probe.c',
  'doctor/room.c',
  'doctor/target.c',
  'doctor/via-daemon.c',
  'rules/action.c',
  'rules/cause.c',
  'rules/engine.c',
  'rules/job-command.c',
  'rules/job-program.c',
  'rules/loop-guard.c',
  'rules/rule.c',
  'rules/runner.c',
  'rules/service.c',
  'rules/states.c',
  'rules/window.c',
  'selftest/counted-reads.c',
  'selftest/mailbox.c',
  'selftest/model.c',
  'selftest/panel.c',
  'selftest/readings.c',
  'selftest/report.c',
  'selftest/reset.c',
  'selftest/rtc-state.c',
  'selftest/rtc.c',
  'selftest/selftest.c',
  'selftest/session.c',
  'selftest/standby.c',
  'selftest/timing.c',
  'selftest/transfers.c',
  'selftest/triggers.c',
]

# Each name adds commands/NAME.c to the build, and that command to the table in command-table.c.
tdactl_commands = ''
foreach name : [
  'alarm',
  'audio',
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
  'reset',
  'rules',
  'selftest',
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

# Everything but main.c is in a library, so that tests can link any part of it.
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

# tdactl generates its own man page, so a cross build needs an exe_wrapper to get one.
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
