/* The things that every component of a device needs: its name, the clock and the counters. */
#pragma once

#include "base/clock.h"
#include "base/counters.h"

/*
 * Each component keeps its own copy, which holds references to the clock and the counters. A
 * component can therefore outlive its device.
 */
typedef struct {
    const char *name; /* the device's name for log messages; an interned string */
    TdadClock *clock;
    TdadCounters *counters;
} TdadContext;

static inline TdadContext tdad_context_new(const char *name, TdadClock *clock)
{
    return (TdadContext){g_intern_string(name), g_object_ref(clock), tdad_counters_new()};
}

static inline TdadContext tdad_context_copy(const TdadContext *context)
{
    return (TdadContext){context->name, g_object_ref(context->clock),
                         tdad_counters_ref(context->counters)};
}

static inline void tdad_context_clear(TdadContext *context)
{
    g_clear_object(&context->clock);
    g_clear_pointer(&context->counters, tdad_counters_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TdadContext, tdad_context_clear)
