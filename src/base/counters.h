/* A device's named counters, in which every layer counts its traffic, errors and losses. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct TdadCounters TdadCounters;

TdadCounters *tdad_counters_new(void);
TdadCounters *tdad_counters_ref(TdadCounters *counters);
void tdad_counters_unref(TdadCounters *counters);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadCounters, tdad_counters_unref)

/*
 * Adds `amount` to a counter, and creates the counter if needed. `name` is not copied, so pass a
 * literal such as "framesRead". Add 0 to make a counter visible to clients from the start.
 */
void tdad_counters_add(TdadCounters *counters, const char *name, uint64_t amount);

/* Returns a counter's value, or 0 if there is no such counter. */
uint64_t tdad_counters_get(const TdadCounters *counters, const char *name);

/* Returns all counters as a floating a{st} variant, sorted by name. */
GVariant *tdad_counters_to_variant(const TdadCounters *counters);
