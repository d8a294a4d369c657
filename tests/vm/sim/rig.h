/*
 * The simulated hardware behind the test kernel module: a box, and a second chip on its CEC wire.
 */
#pragma once

#include "sim/board.h"

typedef struct Rig Rig;

/* Serves the module from the main loop until it is freed. */
Rig *rig_new(SimModel model, bool interrupt_high, GError **error);
void rig_free(Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

/* Carries out NAME=VALUE, or appends the value of NAME to `output`. "list" describes them all. */
bool rig_run_command(Rig *rig, const char *command, GString *output, GError **error);
