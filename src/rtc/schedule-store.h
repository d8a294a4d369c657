/* The schedule that is in force, and its file. A client's edit takes effect once it is durable. */
#pragma once

#include "base/context.h"
#include "rtc/schedule.h"

/* Signal: "changed" (), when the schedule or the problem may have. */
#define TDAD_TYPE_SCHEDULE_STORE (tdad_schedule_store_get_type())
G_DECLARE_FINAL_TYPE(TdadScheduleStore, tdad_schedule_store, TDAD, SCHEDULE_STORE, GObject)

/* Loads the file. */
TdadScheduleStore *tdad_schedule_store_new(const TdadContext *context, const char *folder);

/* Fails the edits that are out, and saves what has been touched since the last save. */
void tdad_schedule_store_close(TdadScheduleStore *self);

/*
 * What the passing of time changes is in force at once, whether or not it can be saved: change the
 * schedule, then call touch.
 */
TdadSchedule *tdad_schedule_store_get(TdadScheduleStore *self);
void tdad_schedule_store_mark_changed(TdadScheduleStore *self);

/* Moves the timers with the clock, those of edits that are still out included. */
void tdad_schedule_store_shift_timers(TdadScheduleStore *self, int64_t seconds);

/*
 * Edits are made in order, and those that wait together share one write. An edit of nothing waits
 * for the edits and touches before it.
 */
void tdad_schedule_store_edit_async(TdadScheduleStore *self, const TdadScheduleEdit *edit,
                                    GAsyncReadyCallback callback, gpointer data);
bool tdad_schedule_store_edit_finish(TdadScheduleStore *self, GAsyncResult *result, GError **error);

/* What is wrong with the file, with the remedy; else "". */
const char *tdad_schedule_store_get_problem(TdadScheduleStore *self);
