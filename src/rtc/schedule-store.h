/*
 * Holds the active schedule and keeps it in its state file. A client's edit takes effect only after
 * it has been written to disk.
 */
#pragma once

#include "base/context.h"
#include "rtc/schedule.h"

/*
 * Emits the signal "changed" () when the schedule or the result of
 * tdad_schedule_store_get_problem() may have changed.
 */
#define TDAD_TYPE_SCHEDULE_STORE (tdad_schedule_store_get_type())
G_DECLARE_FINAL_TYPE(TdadScheduleStore, tdad_schedule_store, TDAD, SCHEDULE_STORE, GObject)

/* Creates the store, and loads the schedule from the state file in `folder`. */
TdadScheduleStore *tdad_schedule_store_new(const TdadContext *context, const char *folder);

/* Completes all pending edits with an error, and saves the schedule if it has unsaved changes. */
void tdad_schedule_store_close(TdadScheduleStore *self);

/*
 * Returns the active schedule. Changes that time causes, such as removing an alarm that has fired,
 * are made directly in it and apply even if they cannot be saved. Call
 * tdad_schedule_store_mark_changed() after such a change.
 */
TdadSchedule *tdad_schedule_store_get(TdadScheduleStore *self);

/* Schedules a save of the active schedule, and emits "changed". */
void tdad_schedule_store_mark_changed(TdadScheduleStore *self);

/*
 * Moves the deadlines of all timers, including those in pending edits, after the RTC has been moved
 * by `seconds`. Each timer keeps its remaining time.
 */
void tdad_schedule_store_shift_timers(TdadScheduleStore *self, int64_t seconds);

/*
 * Saves an edit and then applies it. Edits are applied in order, and those that are waiting at the
 * same time share one write. TDAD_EDIT_NOTHING only waits until all earlier changes are saved.
 */
void tdad_schedule_store_edit_async(TdadScheduleStore *self, const TdadScheduleEdit *edit,
                                    GAsyncReadyCallback callback, gpointer data);
bool tdad_schedule_store_edit_finish(TdadScheduleStore *self, GAsyncResult *result, GError **error);

/* Returns a description of the state file's problem and its remedy, or "" if there is none. */
const char *tdad_schedule_store_get_problem(TdadScheduleStore *self);
