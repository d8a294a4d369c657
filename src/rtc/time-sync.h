/*
 * Decides whether the chip's real-time clock (RTC) should be set from the system clock, and when
 * the two should next be compared.
 */
#pragma once

#include "rtc/system-clock.h"

typedef enum {
    TDAD_FOLLOW_NO,
    TDAD_FOLLOW_YES, /* only while the system clock is synchronised */
    TDAD_FOLLOW_ALWAYS,
} TdadFollowMode;

/*
 * Emits the signal "check-needed" (gboolean stepped) when the RTC should be read and compared with
 * the system clock. `stepped` is true if the system clock has just been set or the host has
 * resumed.
 */
#define TDAD_TYPE_TIME_SYNC (tdad_time_sync_get_type())
G_DECLARE_FINAL_TYPE(TdadTimeSync, tdad_time_sync, TDAD, TIME_SYNC, GObject)

TdadTimeSync *tdad_time_sync_new(TdadClock *clock, TdadSystemClock *system, TdadFollowMode mode);

/* Applies a new value of FollowSystemClock. A change ends a pause and emits "check-needed". */
void tdad_time_sync_set_mode(TdadTimeSync *self, TdadFollowMode mode);

/*
 * Sets *usec to the Unix time that the RTC should have. Returns false if the RTC should not be set
 * from the system clock at present.
 */
bool tdad_time_sync_get_time(TdadTimeSync *self, int64_t *usec);

/*
 * Call this when a client sets the RTC. If the system time is being copied to the RTC, that stops
 * until the system clock is next set, the host resumes or the mode changes.
 */
void tdad_time_sync_pause(TdadTimeSync *self);
