/* The configuration file as a list of devices. */
#pragma once

#include "daemon/device.h"

/*
 * The TdadDevice of each group, none of them started, and at least one. `path` may be NULL on a
 * simulated host. What is ignored is logged as a warning.
 */
GPtrArray *tdad_config_load(const char *path, const TdadEnvironment *host, GError **error);
