/*
 * The server and client of the socket through which scripts control the simulator. A request is one
 * line of commands separated by tabs. The reply is "+" and their output, or "-" and an error.
 */
#pragma once

#include "rig.h"

/* Replaces any file at `path`. */
GSocketService *rig_control_listen(Rig *rig, const char *path, GError **error);

/* Runs the commands in one step, stopping at the first that fails, and returns their output. */
char *rig_control_ask(const char *path, char **commands, GError **error);
