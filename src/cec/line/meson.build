sources += files(
  'address-claims.c',
  'address-config.c',
  'address-grants.c',
  'addresses.c',
  'bus.c',
  'key-watch.c',
  'queue.c',
  'request.c',
)
