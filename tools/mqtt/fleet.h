/* tdad-mqtt --list: prints the boxes that the broker knows, and their problems. */
#pragma once

#include "config.h"

/*
 * Prints a table, or JSON, on standard output. `group`, if not NULL, selects the boxes of one
 * group. Sets *healthy to whether there are boxes and none has a problem.
 */
bool mqtt_fleet_list(const MqttConfig *config, const char *group, bool json, bool *healthy,
                     GError **error);
