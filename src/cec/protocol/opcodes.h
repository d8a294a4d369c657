/* The table of all CEC 2.0 opcodes, which is used to check, decode and build messages. */
#pragma once

#include "cec/protocol/message.h"
#include "cec/protocol/operand.h"

#define TDAD_CEC_OPERANDS_MAX 10

typedef enum {
    TDAD_CEC_DIRECTED,
    TDAD_CEC_BROADCAST,
    TDAD_CEC_EITHER,
} TdadCecAddressing;

typedef struct {
    const char *name;
    TdadCecAddressing addressing;
    uint8_t code;
    uint8_t min_length; /* bytes in the whole message, without optional operands */
    uint8_t reply;      /* the opcode of the reply; Feature Abort (0) if it has no other reply */
    const TdadCecOperand *operands[TDAD_CEC_OPERANDS_MAX + 1]; /* ends with NULL */
} TdadCecOpcode;

/* The table is sorted by opcode, and ends with an entry whose name is NULL. */
extern const TdadCecOpcode tdad_cec_opcodes[];

/* Returns the table's entry for an opcode, or NULL if CEC does not define it. */
const TdadCecOpcode *tdad_cec_opcode_find(uint8_t code);

/* Returns the minimum valid length of `message`. `entry` is the table's entry for its opcode. */
uint8_t tdad_cec_min_length(const TdadCecOpcode *entry, const TdadCecMessage *message);

/* Returns the reason why devices must ignore the message, such as "too short", or else NULL. */
const char *tdad_cec_message_fault(const TdadCecMessage *message);
