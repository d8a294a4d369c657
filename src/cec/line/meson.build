# Lists the sources of the sharing of the CEC line, and of logical address allocation.
sources += files(
  'address-claims.c',
  'address-config.c',
  'address-fallback.c',
  'address-grants.c',
  'addresses.c',
  'bus-queueing.c',
  'bus.c',
  'causes.c',
  'key-watch.c',
  'queue.c',
  'request.c',
)
