sources += files(
  'config.c',
  'daemon.c',
  'device.c',
  'journal.c',
  'log-limit.c',
  'nodes.c',
  'notify.c',
  'options.c',
)
subdir('features')
