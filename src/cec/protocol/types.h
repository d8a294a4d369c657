/* The types of CEC device, and the logical addresses that each may take. */
#pragma once

#include "cec/protocol/message.h"

typedef struct {
    const char *name;
    uint8_t type;        /* CEC_OP_PRIM_DEVTYPE_* */
    uint16_t candidates; /* bit 0 for address 0 */
} TdadCecType;

/* These give NULL where there is none. Names are read in any spelling. */
const TdadCecType *tdad_cec_type_by_code(uint8_t type);
const TdadCecType *tdad_cec_type_by_name(const char *name);
const TdadCecType *tdad_cec_type_by_address(uint8_t address);
