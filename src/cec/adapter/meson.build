sources += files(
  'adapter.c',
  'chip-adapter.c',
  'kernel-adapter.c',
  'kernel-api.c',
)
