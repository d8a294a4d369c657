generated += custom_target(
  'varlink-descriptions',
  output: 'varlink-descriptions.c',
  command: [python, '-B', files('generate.py'), 'descriptions', '@OUTPUT@'],
  depend_files: [
    interfaces,
    files(
      '../../src/base/error.c',
      'idl.py',
      'model.py',
      'org.tdad.Events.varlink',
      'org.tdad.Server.varlink',
      'org.varlink.service.varlink',
      'reference.py',
    ),
  ],
)
