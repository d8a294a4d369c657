/* The table of device types. */
#include "cec/protocol/types.h"

#include "base/text.h"

/* Lookups return the first matching row, so the last three rows only add alternative names. */
static const TdadCecType types[] = {
    {"processor", CEC_OP_PRIM_DEVTYPE_PROCESSOR, CEC_LOG_ADDR_MASK_SPECIFIC},
    {"tv", CEC_OP_PRIM_DEVTYPE_TV, CEC_LOG_ADDR_MASK_TV | CEC_LOG_ADDR_MASK_SPECIFIC},
    {"recording", CEC_OP_PRIM_DEVTYPE_RECORD, CEC_LOG_ADDR_MASK_RECORD},
    {"tuner", CEC_OP_PRIM_DEVTYPE_TUNER, CEC_LOG_ADDR_MASK_TUNER},
    {"playback", CEC_OP_PRIM_DEVTYPE_PLAYBACK, CEC_LOG_ADDR_MASK_PLAYBACK},
    {"audio", CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM, CEC_LOG_ADDR_MASK_AUDIOSYSTEM},
    {"switch", CEC_OP_PRIM_DEVTYPE_SWITCH, 0},
    {"record", CEC_OP_PRIM_DEVTYPE_RECORD, CEC_LOG_ADDR_MASK_RECORD},
    {"recorder", CEC_OP_PRIM_DEVTYPE_RECORD, CEC_LOG_ADDR_MASK_RECORD},
    {"audio-system", CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM, CEC_LOG_ADDR_MASK_AUDIOSYSTEM},
};

const TdadCecType *tdad_cec_type_by_code(uint8_t type)
{
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        if (types[i].type == type)
            return &types[i];
    return NULL;
}

const TdadCecType *tdad_cec_type_by_name(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        if (tdad_text_same_name(types[i].name, name))
            return &types[i];
    return NULL;
}

const TdadCecType *tdad_cec_type_by_address(uint8_t address)
{
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        if (types[i].candidates >> address & 1)
            return &types[i];
    return NULL;
}
