/*
 * The service for the TDA9951's real-time clock (RTC). It keeps the chip's alarm and timers
 * programmed from the schedule, and fires the alarms and timers that are due.
 */
#pragma once

#include "rtc/alarm-dispatch.h"

/*
 * Signals:
 * - "changed" (): the schedule, the time source or the state file's error message may have changed.
 * - "stepped" (): the system clock has been set, or the host has resumed.
 */
#define TDAD_TYPE_RTC (tdad_rtc_get_type())
G_DECLARE_FINAL_TYPE(TdadRtc, tdad_rtc, TDAD, RTC, GObject)

/*
 * Creates the service and loads the schedule from `state_dir`. It first reads and programs the RTC
 * when the chip next emits "restore".
 */
TdadRtc *tdad_rtc_new(const TdadContext *context, TdadChip *chip, TdadTimeSync *time_sync,
                      const char *state_dir);

/*
 * Completes all pending operations with an error. The chip's alarm and timers stay programmed, so
 * that they can wake a host that is powered off.
 */
void tdad_rtc_close(TdadRtc *self);

/* These return the service's components, which the service owns. */
TdadCalendar *tdad_rtc_get_calendar(TdadRtc *self);
TdadScheduleStore *tdad_rtc_get_store(TdadRtc *self);
TdadAlarmDispatch *tdad_rtc_get_alarm_dispatch(TdadRtc *self);

/*
 * Reads the RTC, fires the alarms and timers that are due, and programs the next `wake` alarm and
 * the `wake` timers into the chip. It completes after a full update that started no earlier than
 * this call. If the RTC is not set, it succeeds without programming anything.
 *
 * With `for_sleep`, a deadline in the next second is programmed one second later, so that it cannot
 * fire just before Standby begins.
 */
void tdad_rtc_sync_async(TdadRtc *self, bool for_sleep, GAsyncReadyCallback callback,
                         gpointer data);
bool tdad_rtc_sync_finish(TdadRtc *self, GAsyncResult *result, GError **error);
