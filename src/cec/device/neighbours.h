/* The table of the other CEC devices, built from their messages and their acknowledgements. */
#pragma once

#include <glib-object.h>

#include "cec/protocol/message.h"

#define TDAD_CEC_UNKNOWN 0xff

/* The size of a decoded OSD name, in which each of 14 bytes may become a four-character escape. */
#define TDAD_CEC_SHOWN_NAME_SIZE (4 * 14 + 1)

typedef struct {
    bool present;
    uint8_t type;                        /* CEC_OP_PRIM_DEVTYPE_* or TDAD_CEC_UNKNOWN */
    uint8_t version;                     /* CEC_OP_CEC_VERSION_* or TDAD_CEC_UNKNOWN */
    uint8_t power;                       /* CEC_OP_POWER_STATUS_* or TDAD_CEC_UNKNOWN */
    uint16_t physical;                   /* CEC_PHYS_ADDR_INVALID if unknown */
    uint32_t vendor;                     /* CEC_VENDOR_ID_NONE if unknown */
    char name[TDAD_CEC_SHOWN_NAME_SIZE]; /* UTF-8; empty if unknown */
} TdadCecNeighbour;

/*
 * Signals:
 *   "changed" ()
 *        An entry of the table has changed.
 *   "appeared" (guint address)
 *        A new device has been seen at this logical address, which another may have had before.
 */
#define TDAD_TYPE_CEC_NEIGHBOURS (tdad_cec_neighbours_get_type())
G_DECLARE_FINAL_TYPE(TdadCecNeighbours, tdad_cec_neighbours, TDAD, CEC_NEIGHBOURS, GObject)

TdadCecNeighbours *tdad_cec_neighbours_new(void);

/* Returns the entry for a logical address from 0 to 15. No device is ever present at 15. */
const TdadCecNeighbour *tdad_cec_neighbours_get(TdadCecNeighbours *self, uint8_t address);

/* Records what a well-formed message from another device reveals about that device. */
void tdad_cec_neighbours_observe(TdadCecNeighbours *self, const TdadCecMessage *message);

/* Marks a device as present or absent. Marking it absent clears everything known about it. */
void tdad_cec_neighbours_set_present(TdadCecNeighbours *self, uint8_t address, bool present);

/* Records a device's power status, if the device is present. */
void tdad_cec_neighbours_set_power(TdadCecNeighbours *self, uint8_t address, uint8_t power);

/* True if the power status is standby, or the transition to standby. */
static inline bool tdad_cec_power_is_off(uint8_t power)
{
    return power == CEC_OP_POWER_STATUS_STANDBY || power == CEC_OP_POWER_STATUS_TO_STANDBY;
}
