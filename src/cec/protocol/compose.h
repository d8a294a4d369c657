/* Builds CEC messages from a message name and operands given as text. */
#pragma once

#include "cec/protocol/opcodes.h"

/*
 * Finds an opcode by its name, such as "Image View On" or "image-view-on". If there is none, the
 * error suggests the most similar name.
 */
const TdadCecOpcode *tdad_cec_opcode_parse(const char *name, GError **error);

/*
 * Builds a message whose header byte is 0. `operands` ends with NULL. Each is NAME=VALUE, or a bare
 * value for the next operand that has none, in the forms that cec/protocol/describe.h prints. If a
 * required physical address is left out, `physical` is used unless it is CEC_PHYS_ADDR_INVALID.
 */
bool tdad_cec_compose(TdadCecMessage *message, const TdadCecOpcode *opcode,
                      const char *const *operands, uint16_t physical, GError **error);

/* Parses a vendor ID of six hex digits: "0x00e091", "00E091" or "00:e0:91". */
bool tdad_cec_vendor_parse(const char *text, uint32_t *vendor, GError **error);
