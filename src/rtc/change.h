/* A client's change to the clock, an alarm or a timer: checked, stored, and then armed. */
#pragma once

#include "rtc/rtc.h"

/*
 * All three end in tdad_rtc_change_finish(), and edits take effect in the order of the calls. Once
 * stored, a change has succeeded: if the chip could not be armed, that is tried until it works.
 */

/* The deadline of a timer, and the era of any, are filled in from the clock. */
void tdad_rtc_edit_async(TdadRtc *rtc, const TdadScheduleEdit *edit, GAsyncReadyCallback callback,
                         gpointer data);
void tdad_rtc_set_time_async(TdadRtc *rtc, int64_t time, GAsyncReadyCallback callback,
                             gpointer data);

/* Waits for earlier edits and saves, then syncs for sleep. Only a failure to arm is an error. */
void tdad_rtc_arm_for_sleep_async(TdadRtc *rtc, GAsyncReadyCallback callback, gpointer data);

bool tdad_rtc_change_finish(TdadRtc *rtc, GAsyncResult *result, GError **error);
