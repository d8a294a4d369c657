# Lists the sources of the daemon's command line, configuration and logging.
sources += files(
  'config.c',
  'daemon.c',
  'device.c',
  'journal.c',
  'log-limit.c',
  'log-output.c',
  'nodes.c',
  'notify.c',
  'options.c',
  'writer-thread.c',
)
subdir('features')
