/* What the people and devices in the room can be made to do, as settings that are only written. */
#pragma once

#include "sim/board.h"

void rig_actions_add_settings(SimBoard *board, SimSettings *settings);
