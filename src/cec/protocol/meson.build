# Lists the sources of CEC messages, opcodes and operands.
sources += files(
  'compose.c',
  'describe.c',
  'key-codes.c',
  'key-words.c',
  'message.c',
  'opcodes.c',
  'operand.c',
  'translation.c',
  'types.c',
  'value-names.c',
)
