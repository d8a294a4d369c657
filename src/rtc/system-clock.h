/* The host's system clock: its time, whether NTP has synchronised it, and when it is set. */
#pragma once

#include "base/clock.h"

/*
 * Emits the signal "stepped" () after the system clock has been set and after the host has resumed
 * from suspend.
 */
#define TDAD_TYPE_SYSTEM_CLOCK (tdad_system_clock_get_type())
G_DECLARE_DERIVABLE_TYPE(TdadSystemClock, tdad_system_clock, TDAD, SYSTEM_CLOCK, GObject)

struct _TdadSystemClockClass {
    GObjectClass parent;
    int64_t (*get_time)(TdadSystemClock *self); /* in microseconds */
    bool (*is_synchronised)(TdadSystemClock *self);
};

/* Returns the Unix time in microseconds. */
int64_t tdad_system_clock_get_time(TdadSystemClock *self);

/* True if a time service such as NTP has synchronised the system clock. */
bool tdad_system_clock_is_synchronised(TdadSystemClock *self);

/*
 * Creates the implementation for Linux, which takes its time from `clock`. It never sets the system
 * clock.
 */
TdadSystemClock *tdad_linux_clock_new(TdadClock *clock);

/*
 * Asks the kernel whether the system clock is synchronised, by the same rule as timedatectl. It
 * fails if the adjtimex system call is not allowed.
 */
bool tdad_linux_clock_query_synchronised(bool *synchronised, GError **error);
