/*
 * Carries out a client's change to the RTC's time, an alarm or a timer: validates it, saves it, and
 * then programs the chip.
 */
#pragma once

#include "rtc/rtc.h"

/*
 * The three operations below are completed with tdad_rtc_change_finish(). Edits take effect in the
 * order of the calls. A change has succeeded once it is saved. If the chip cannot be programmed at
 * that point, the RTC service keeps retrying.
 */

/*
 * Sets or cancels an alarm, or starts or stops a timer. The deadline of a timer or a repeating
 * alarm, and the `generation` of any deadline, are filled in from the RTC.
 */
void tdad_rtc_edit_async(TdadRtc *rtc, const TdadScheduleEdit *edit, GAsyncReadyCallback callback,
                         gpointer data);

/* Sets the RTC to the Unix time `time`, in seconds. */
void tdad_rtc_set_time_async(TdadRtc *rtc, int64_t time, GAsyncReadyCallback callback,
                             gpointer data);

/*
 * Prepares for Standby, suspend or power-off: waits for earlier edits and saves, and then programs
 * the next wake alarm and the wake timers into the chip. It fails only if the chip cannot be
 * programmed.
 */
void tdad_rtc_arm_for_sleep_async(TdadRtc *rtc, GAsyncReadyCallback callback, gpointer data);

bool tdad_rtc_change_finish(TdadRtc *rtc, GAsyncResult *result, GError **error);
