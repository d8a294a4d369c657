/* The types of CEC device, and the logical addresses that each may take. */
#pragma once

#include "cec/protocol/message.h"

typedef struct {
    const char *name;
    uint8_t type;        /* CEC_OP_PRIM_DEVTYPE_* */
    uint16_t candidates; /* the logical addresses that it may take; bit N is address N */
} TdadCecType;

/*
 * These find a device type by its code, its name, or a logical address that it may take. Each
 * returns NULL if there is none. Names are compared ignoring case and separators.
 */
const TdadCecType *tdad_cec_type_by_code(uint8_t type);
const TdadCecType *tdad_cec_type_by_name(const char *name);
const TdadCecType *tdad_cec_type_by_address(uint8_t address);
