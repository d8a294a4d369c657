# Builds the guest's simulator process, and registers the test of the guest's cache.

# The guest itself is not among meson's tests: it needs root and downloads. See tests/vm/run.
executable(
  'tdad-sim',
  'sim/actions.c',
  'sim/bus.c',
  'sim/control.c',
  'sim/lines.c',
  'sim/main.c',
  'sim/rig.c',
  dependencies: core,
)

test('vm-cache', find_program('test-cache'), suite: 'vm', protocol: 'tap')
