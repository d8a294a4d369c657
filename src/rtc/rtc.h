/* The TDA9951's clock service: keeps the chip armed from the schedule, and rings what is due. */
#pragma once

#include "rtc/alarm-dispatch.h"

/*
 * Signals:
 *   "changed" ()    The schedule, the time's source or the storage problem may have.
 *   "stepped" ()    The system clock has been set, or the host has resumed.
 */
#define TDAD_TYPE_RTC (tdad_rtc_get_type())
G_DECLARE_FINAL_TYPE(TdadRtc, tdad_rtc, TDAD, RTC, GObject)

/* Loads the schedule from `state_dir`, and goes to work at the chip's next "restore". */
TdadRtc *tdad_rtc_new(const TdadContext *context, TdadChip *chip, TdadTimeSync *time_sync,
                      const char *state_dir);

/* Fails what is out. The chip stays armed, so that it can wake a host that is switched off. */
void tdad_rtc_close(TdadRtc *self);

/* The parts, which live as long as the service. */
TdadCalendar *tdad_rtc_get_calendar(TdadRtc *self);
TdadScheduleStore *tdad_rtc_get_store(TdadRtc *self);
TdadAlarmDispatch *tdad_rtc_get_alarm_dispatch(TdadRtc *self);

/*
 * Finishes after a round that began no earlier: the clock has been read, what is due has been
 * rung, and the chip holds the next wake alarm and the wake timers. With the clock unset there is
 * nothing to hold.
 *
 * `for_sleep` also puts off, by a second, whatever could otherwise fire just before Standby begins.
 */
void tdad_rtc_sync_async(TdadRtc *self, bool for_sleep, GAsyncReadyCallback callback,
                         gpointer data);
bool tdad_rtc_sync_finish(TdadRtc *self, GAsyncResult *result, GError **error);
