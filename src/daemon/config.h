/* Reads the configuration file into a list of devices. */
#pragma once

#include "daemon/device.h"

/*
 * Returns a TdadDevice for each [Device] group, none of them started. A file without such a group
 * gives TDAD_ERROR_NOT_CONFIGURED. In a simulation `path` may be NULL, which selects a built-in
 * configuration. Unknown groups and keys are logged as warnings. This may be called in any thread.
 */
GPtrArray *tdad_config_load(const char *path, const TdadEnvironment *environment, GError **error);
