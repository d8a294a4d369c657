/*
 * Both ends of the socket through which scripts steer the simulator. A request is one line of
 * commands with tabs between; the reply is "+" and their output, or "-" and an error.
 */
#pragma once

#include "rig.h"

/* Replaces any file at `path`. */
GSocketService *rig_control_listen(Rig *rig, const char *path, GError **error);

/* The output of the commands. They are carried out together, up to the first that fails. */
char *rig_control_ask(const char *path, char **commands, GError **error);
