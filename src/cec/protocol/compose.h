/* CEC messages from their names and operands, as people type them. */
#pragma once

#include "cec/protocol/opcodes.h"

/* By name, in any spelling: "Image View On", "image-view-on". The error gives the nearest name. */
const TdadCecOpcode *tdad_cec_opcode_parse(const char *name, GError **error);

/*
 * Builds a message with a header of 0. `operands` ends with NULL; each is a value in its turn, or
 * NAME=VALUE, in the forms that cec/protocol/describe.h prints. Where a physical address is
 * required and not given, `physical` is taken unless it is CEC_PHYS_ADDR_INVALID.
 */
bool tdad_cec_compose(TdadCecMessage *message, const TdadCecOpcode *opcode,
                      const char *const *operands, uint16_t physical, GError **error);

/* A vendor ID of six hex digits: "0x00e091", "00E091" or "00:e0:91". */
bool tdad_cec_vendor_parse(const char *text, uint32_t *vendor, GError **error);
