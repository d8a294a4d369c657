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

tdactl_links = true
foreach path : ['base/text.c', 'cec/message.c', 'client/client.c', 'client/dbus.c', 'api/json.c']
  tdactl_links = tdactl_links and fs.exists('../../src' / path)
endforeach

if tdactl_links
  tdactl = executable('tdactl', 'main.c', link_with: tdactl_parts, dependencies: core, install: true)
  programs += tdactl
endif
