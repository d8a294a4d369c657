/* One I2C bus of the rig: it carries the kernel's transfers to a model, and keeps count of them. */
#pragma once

#include "module/protocol.h"
#include "sim/board.h"

/* Where both chips are at first. */
#define RIG_CHIP_ADDRESS 0x34

typedef struct RigBus RigBus;

/* The box's own chip, the sink's EDID, and the second chip. Each model must outlive its bus. */
RigBus *rig_bus_new_box(SimBoard *board);
RigBus *rig_bus_new_ddc(SimBoard *board);
RigBus *rig_bus_new_tv(SimChip *chip);
void rig_bus_free(RigBus *bus);

void rig_bus_add_settings(RigBus *bus, SimSettings *settings);
void rig_bus_clear_counts(RigBus *bus);

/* Fills in the request's error and the bytes that it reads. */
void rig_bus_transfer(RigBus *bus, struct rig_request *request);
