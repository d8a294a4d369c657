/* Connects the simulated chips' pins to the lines of the guest's GPIO chip. */
#pragma once

#include "module/protocol.h"
#include "sim/board.h"

typedef struct RigLines RigLines;

/* `relay` is the module's device. It and the models must outlive the lines. */
RigLines *rig_lines_new(int relay, SimBoard *board, SimChip *tv_chip);
void rig_lines_free(RigLines *lines);

void rig_lines_add_settings(RigLines *lines, SimSettings *settings);

/* Applies a RIG_DRIVE or RIG_RELEASE request to the pin that it names. */
void rig_lines_drive(RigLines *lines, const struct rig_request *request);
