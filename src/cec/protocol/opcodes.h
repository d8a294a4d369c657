/* Every CEC 2.0 opcode in one table, from which messages are checked, decoded and composed. */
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
    uint8_t min_length; /* of the whole frame; operands beyond it are optional */
    uint8_t reply;      /* the opcode that answers it; Feature Abort (0) if only a refusal does */
    const TdadCecOperand *operands[TDAD_CEC_OPERANDS_MAX + 1]; /* ends with NULL */
} TdadCecOpcode;

/* In the order of the codes; ends with an entry that has no name. */
extern const TdadCecOpcode tdad_cec_opcodes[];

/* NULL for an opcode that CEC does not define. */
const TdadCecOpcode *tdad_cec_opcode_find(uint8_t code);

/* The shortest that `message`, which has that opcode, may be. */
uint8_t tdad_cec_min_length(const TdadCecOpcode *entry, const TdadCecMessage *message);

/* Why a device must ignore the message, such as "too short"; NULL if there is no such reason. */
const char *tdad_cec_message_fault(const TdadCecMessage *message);
