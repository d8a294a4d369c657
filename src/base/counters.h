/* A device's named counters, through which every layer accounts for traffic and for losses. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct TdadCounters TdadCounters;

TdadCounters *tdad_counters_new(void);
TdadCounters *tdad_counters_ref(TdadCounters *counters);
void tdad_counters_unref(TdadCounters *counters);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadCounters, tdad_counters_unref)

/* `name` is a literal such as "framesRead". Adding 0 makes a counter show from the start. */
void tdad_counters_add(TdadCounters *counters, const char *name, uint64_t amount);
uint64_t tdad_counters_get(const TdadCounters *counters, const char *name);

/* A floating a{st}, sorted by name. */
GVariant *tdad_counters_to_variant(const TdadCounters *counters);
