/*
 * The table of which other CEC devices there are, built from their messages and acknowledgements.
 * What can change while a device stays connected, such as its power status, is in facts.h.
 */
#pragma once

#include <glib-object.h>

#include "cec/device/facts.h"

/* The size of a decoded OSD name, in which each of 14 bytes may become a four-character escape. */
#define TDAD_CEC_SHOWN_NAME_SIZE (4 * 14 + 1)

typedef struct {
    bool present;
    uint8_t type;                        /* CEC_OP_PRIM_DEVTYPE_* or TDAD_CEC_UNKNOWN */
    uint8_t version;                     /* CEC_OP_CEC_VERSION_* or TDAD_CEC_UNKNOWN */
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

/*
 * Creates the table. It clears a device's entries in `facts` when the device leaves or is replaced.
 */
TdadCecNeighbours *tdad_cec_neighbours_new(TdadCecFacts *facts);

/* Returns the entry for a logical address from 0 to 15. No device is ever present at 15. */
const TdadCecNeighbour *tdad_cec_neighbours_get(TdadCecNeighbours *self, uint8_t address);

/* Records what a well-formed message from another device reveals about that device. */
void tdad_cec_neighbours_observe(TdadCecNeighbours *self, const TdadCecMessage *message);

/* Marks a device as present or absent. Marking it absent clears everything known about it. */
void tdad_cec_neighbours_set_present(TdadCecNeighbours *self, uint8_t address, bool present);
