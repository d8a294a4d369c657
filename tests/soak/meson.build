# Builds the fault run, and registers two short runs of it as tests.

# host.c wraps these functions, to simulate a full disk and to keep each seed repeatable.
soak_wraps = []
foreach name : ['open64', 'write', 'fsync', 'g_task_run_in_thread']
  soak_wraps += '-Wl,--wrap=' + name
endforeach

soak = executable(
  'soak',
  'alarms.c',
  'calls.c',
  'device.c',
  'faults.c',
  'host.c',
  'load.c',
  'main.c',
  'messages.c',
  'recovery.c',
  'rounds.c',
  'watch.c',
  dependencies: support,
  link_args: soak_wraps,
)

test('soak', soak, args: ['--events=30000'], suite: 'soak', env: test_environment, timeout: 900)
test(
  'soak-repeats',
  soak,
  args: ['--seeds=2', '--twice'],
  suite: 'soak',
  env: test_environment,
  timeout: 300,
)
