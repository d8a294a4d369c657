example_tv_on = executable(
  'tv-on',
  '../../docs/examples/tv-on.c',
  dependencies: dependency('jansson'),
)

test(
  'examples',
  executable('test-examples', 'test-examples.c', dependencies: support),
  suite: 'programs',
  protocol: 'tap',
  env: test_environment,
  depends: programs + example_tv_on,
  timeout: 300,
)
