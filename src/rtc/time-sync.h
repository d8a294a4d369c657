/* Decides whether the chip should take the system clock's time, and when to look at that again. */
#pragma once

#include "rtc/system-clock.h"

typedef enum {
    TDAD_FOLLOW_NO,
    TDAD_FOLLOW_YES, /* while it is synchronised */
    TDAD_FOLLOW_ALWAYS,
} TdadFollowMode;

/* Signal: "compare" (gboolean stepped). Read the chip's clock, which may be wrong by now. */
#define TDAD_TYPE_FOLLOWER (tdad_follower_get_type())
G_DECLARE_FINAL_TYPE(TdadFollower, tdad_follower, TDAD, FOLLOWER, GObject)

TdadFollower *tdad_follower_new(TdadClock *clock, TdadSystemClock *system, TdadFollowMode mode);
void tdad_follower_set_mode(TdadFollower *self, TdadFollowMode mode);

/* The Unix microseconds that the chip should have; false if it should keep its own. */
bool tdad_follower_get_time(TdadFollower *self, int64_t *usec);

/* A client has set the time. If the system clock is being followed, that rests until its next step.
 */
void tdad_follower_give_way(TdadFollower *self);
