# Lists the sources of the CEC adapters: the chip's and the kernel's.
sources += files(
  'adapter.c',
  'chip-adapter.c',
  'kernel-adapter.c',
  'kernel-api.c',
)
