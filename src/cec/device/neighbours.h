/* The table of the other devices on the CEC line, kept from what is heard and acknowledged. */
#pragma once

#include <glib-object.h>

#include "cec/protocol/message.h"

#define TDAD_CEC_UNKNOWN 0xff

/* Each of 14 bytes may become an escape of four characters. */
#define TDAD_CEC_SHOWN_NAME_SIZE (4 * 14 + 1)

typedef struct {
    bool present;
    uint8_t type;      /* CEC_OP_PRIM_DEVTYPE_*, or TDAD_CEC_UNKNOWN as for the next two */
    uint8_t version;   /* CEC_OP_CEC_VERSION_* */
    uint8_t power;     /* CEC_OP_POWER_STATUS_* */
    uint16_t physical; /* or CEC_PHYS_ADDR_INVALID */
    uint32_t vendor;   /* or CEC_VENDOR_ID_NONE */
    char name[TDAD_CEC_SHOWN_NAME_SIZE]; /* UTF-8; empty if unknown */
} TdadCecNeighbour;

/*
 * Signals:
 *   "changed" ()
 *   "appeared" (guint address)    A device is there that was not, or has taken another's address.
 */
#define TDAD_TYPE_CEC_NEIGHBOURS (tdad_cec_neighbours_get_type())
G_DECLARE_FINAL_TYPE(TdadCecNeighbours, tdad_cec_neighbours, TDAD, CEC_NEIGHBOURS, GObject)

TdadCecNeighbours *tdad_cec_neighbours_new(void);

/* `address` is 0 to 15; nothing is ever present at 15. */
const TdadCecNeighbour *tdad_cec_neighbours_get(TdadCecNeighbours *self, uint8_t address);

/* Learns from a well-formed message of another device. */
void tdad_cec_neighbours_observe(TdadCecNeighbours *self, const TdadCecMessage *message);

/* All that was known of an absent device is forgotten. */
void tdad_cec_neighbours_set_present(TdadCecNeighbours *self, uint8_t address, bool present);
void tdad_cec_neighbours_set_power(TdadCecNeighbours *self, uint8_t address, uint8_t power);

/* Whether a power status is standby, or on the way there. */
static inline bool tdad_cec_power_is_off(uint8_t power)
{
    return power == CEC_OP_POWER_STATUS_STANDBY || power == CEC_OP_POWER_STATUS_TO_STANDBY;
}
