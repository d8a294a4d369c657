/* Commands that simulate user actions and messages from other devices, as write-only settings. */
#pragma once

#include "sim/board.h"

void rig_actions_add_settings(SimBoard *board, SimSettings *settings);
