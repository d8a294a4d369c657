# Generates the Varlink interface descriptions from the API XML, as a C file.
api_generator = files('generate.py')
api_sources = interfaces + files(
  '../../src/base/error.c',
  'idl.py',
  'model.py',
  'org.tdad.Events.varlink',
  'org.tdad.Server.varlink',
  'org.varlink.service.varlink',
  'python_module.py',
  'reference.py',
  'released.py',
)

generated += custom_target(
  'varlink-descriptions',
  output: 'varlink-descriptions.c',
  command: [python, '-B', api_generator, 'descriptions', '@OUTPUT@'],
  depend_files: api_sources,
)
