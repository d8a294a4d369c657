/* Decides whether the chip should take the system clock's time, and when to look at that again. */
#pragma once

#include "rtc/system-clock.h"

typedef enum {
    TDAD_FOLLOW_NO,
    TDAD_FOLLOW_YES, /* while it is synchronised */
    TDAD_FOLLOW_ALWAYS,
} TdadFollowMode;

/* Signal: "compare" (gboolean stepped). Read the chip's clock, which may be wrong by now. */
#define TDAD_TYPE_TIME_SYNC (tdad_time_sync_get_type())
G_DECLARE_FINAL_TYPE(TdadTimeSync, tdad_time_sync, TDAD, TIME_SYNC, GObject)

TdadTimeSync *tdad_time_sync_new(TdadClock *clock, TdadSystemClock *system, TdadFollowMode mode);
void tdad_time_sync_set_mode(TdadTimeSync *self, TdadFollowMode mode);

/* The Unix microseconds that the chip should have; false if it should keep its own. */
bool tdad_time_sync_get_time(TdadTimeSync *self, int64_t *usec);

/* A client has set the time. If the system clock is being followed, that rests until its next step.
 */
void tdad_time_sync_pause(TdadTimeSync *self);
