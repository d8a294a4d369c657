/* The host's calendar clock: its time, whether NTP vouches for that, and when it is stepped. */
#pragma once

#include "base/clock.h"

/* Signal: "stepped" (), after the clock has been set, and after the host has been suspended. */
#define TDAD_TYPE_SYSTEM_CLOCK (tdad_system_clock_get_type())
G_DECLARE_DERIVABLE_TYPE(TdadSystemClock, tdad_system_clock, TDAD, SYSTEM_CLOCK, GObject)

struct _TdadSystemClockClass {
    GObjectClass parent;
    int64_t (*get_time)(TdadSystemClock *self); /* in microseconds */
    bool (*is_synchronised)(TdadSystemClock *self);
};

int64_t tdad_system_clock_get_time(TdadSystemClock *self);
bool tdad_system_clock_is_synchronised(TdadSystemClock *self);

/* The real thing, with its time taken from `clock`. It only ever reads. */
TdadSystemClock *tdad_linux_clock_new(TdadClock *clock);

/* What the kernel says, by the rule that timedatectl uses. An error means that it would not say. */
bool tdad_linux_clock_query_synchronised(bool *synchronised, GError **error);
