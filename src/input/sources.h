/* The setting that chooses which sources of keys an output carries. */
#pragma once

#include "base/keyfile.h"

/* A bit for each TdadKeySource that `key` lists; all of them if it is absent or empty. */
bool tdad_key_sources_read(TdadSection *section, const char *key, unsigned *sources,
                           GError **error);
