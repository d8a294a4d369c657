/*
 * Reads a setting, such as UinputSources, that selects which key sources (CEC, infrared, front
 * panel) are passed to the virtual keyboard or the LIRC socket.
 */
#pragma once

#include "base/keyfile.h"

/*
 * Sets bit N of *sources for each TdadKeySource N that the setting `key` lists. If the setting is
 * absent or empty, all sources are selected.
 */
bool tdad_key_sources_read(TdadSection *section, const char *key, unsigned *sources,
                           GError **error);
