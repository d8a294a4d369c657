/*
 * One of the guest's I2C buses. It passes the kernel's transfers to a simulated device, and counts
 * them.
 */
#pragma once

#include "module/protocol.h"
#include "sim/board.h"

/* The initial I2C address of both chips. */
#define RIG_CHIP_ADDRESS 0x34

typedef struct RigBus RigBus;

/*
 * These create the bus of the box's own chip, of the sink's EDID, and of the second chip. `board`
 * or `chip` must outlive the bus.
 */
RigBus *rig_bus_new_box(SimBoard *board);
RigBus *rig_bus_new_ddc(SimBoard *board);
RigBus *rig_bus_new_tv(SimChip *chip);
void rig_bus_free(RigBus *bus);

void rig_bus_add_settings(RigBus *bus, SimSettings *settings);
void rig_bus_clear_counts(RigBus *bus);

/* Fills in the request's error and the bytes that it reads. */
void rig_bus_transfer(RigBus *bus, struct rig_request *request);
