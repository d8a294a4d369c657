/*
 * Applies edits to a copy of the schedule, saves the copy, and only then applies them to the active
 * schedule.
 */
#include "rtc/schedule-store.h"

#include "base/error.h"
#include "base/signal.h"
#include "base/state-file.h"
#include "base/tasks.h"
#include "rtc/schedule-format.h"

#define RETRY_DELAY (300 * TDAD_SEC)

struct _TdadScheduleStore {
    GObject parent;
    TdadSchedule schedule;
    TdadStateFile *file;
    TdadTimer *next_save;
    GQueue waiting; /* GTask with its edit as data, for the next save */
    GQueue saving;
    bool busy;
    bool dirty; /* the schedule has changes that are neither saved nor being saved */
    bool closed;
};

G_DEFINE_FINAL_TYPE(TdadScheduleStore, tdad_schedule_store, G_TYPE_OBJECT)

static void on_saved(GObject *file, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadScheduleStore) self = data;
    g_autoptr(GError) error = NULL;
    const bool saved = tdad_state_file_save_finish(TDAD_STATE_FILE(file), result, &error);

    if (self->closed)
        return;
    self->busy = false;
    if (self->dirty || self->waiting.length)
        tdad_timer_start(self->next_save, 0);
    else if (!saved)
        tdad_timer_start(self->next_save, RETRY_DELAY);
    self->dirty |= !saved;
    /*
     * The only edit that can fail here is one that cancels an alarm that has fired during the save.
     * That is harmless.
     */
    for (const GList *link = self->saving.head; link && saved; link = link->next)
        tdad_schedule_apply(&self->schedule, g_task_get_task_data(link->data), NULL);
    g_signal_emit_by_name(self, "changed");
    tdad_tasks_complete_all(&self->saving, error);
}

static void save(gpointer data)
{
    g_autoptr(TdadScheduleStore) self = g_object_ref(data);
    g_auto(TdadSchedule) draft = tdad_schedule_copy(&self->schedule);
    bool needed = self->dirty;
    GTask *task;

    self->busy = true;
    self->dirty = false;
    while ((task = g_queue_pop_head(&self->waiting))) {
        const TdadScheduleEdit *edit = g_task_get_task_data(task);
        GError *error = NULL;

        if (tdad_schedule_apply(&draft, edit, &error)) {
            needed |= edit->kind != TDAD_EDIT_NOTHING;
            g_queue_push_tail(&self->saving, task);
        } else {
            g_task_return_error(task, error);
            g_object_unref(task);
        }
    }
    self->busy = needed;
    if (needed)
        tdad_state_file_save_async(self->file, tdad_schedule_to_json(&draft), on_saved,
                                   g_object_ref(self));
    else
        tdad_tasks_complete_all(&self->saving, NULL);
}

static void save_soon(TdadScheduleStore *self)
{
    if (!self->busy && !self->closed)
        tdad_timer_start(self->next_save, 0);
}

static void cancel_edits(TdadScheduleStore *self)
{
    g_autoptr(GError) error = g_error_new_literal(
        TDAD_ERROR, TDAD_ERROR_CANCELLED, "the device is being shut down; nothing was changed");

    tdad_tasks_complete_all(&self->saving, error);
    tdad_tasks_complete_all(&self->waiting, error);
}

void tdad_schedule_store_edit_async(TdadScheduleStore *self, const TdadScheduleEdit *edit,
                                    GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(self, NULL, callback, data);

    g_task_set_task_data(task, tdad_schedule_edit_copy(edit),
                         (GDestroyNotify)tdad_schedule_edit_free);
    g_queue_push_tail(&self->waiting, task);
    save_soon(self);
    if (self->closed)
        cancel_edits(self);
}

bool tdad_schedule_store_edit_finish(TdadScheduleStore *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

TdadSchedule *tdad_schedule_store_get(TdadScheduleStore *self)
{
    return &self->schedule;
}

void tdad_schedule_store_mark_changed(TdadScheduleStore *self)
{
    self->dirty = true;
    save_soon(self);
    g_signal_emit_by_name(self, "changed");
}

static bool shift_edits(const GQueue *edits, int64_t seconds)
{
    bool any = false;

    for (const GList *link = edits->head; link; link = link->next) {
        TdadScheduleEdit *edit = g_task_get_task_data(link->data);

        tdad_rtc_timer_shift(&edit->timer, seconds);
        any |= edit->timer.seconds > 0;
    }
    return any;
}

void tdad_schedule_store_shift_timers(TdadScheduleStore *self, int64_t seconds)
{
    bool any = shift_edits(&self->saving, seconds);

    shift_edits(&self->waiting, seconds);
    for (size_t i = 0; i < TDAD_RTC_TIMERS; i++) {
        tdad_rtc_timer_shift(&self->schedule.timers[i], seconds);
        any |= self->schedule.timers[i].seconds > 0;
    }
    if (any && seconds)
        tdad_schedule_store_mark_changed(self);
}

const char *tdad_schedule_store_get_problem(TdadScheduleStore *self)
{
    return tdad_state_file_get_problem(self->file);
}

void tdad_schedule_store_close(TdadScheduleStore *self)
{
    /*
     * A running save may contain edits that are about to be cancelled, so the file is written again
     * without them.
     */
    const bool differs = self->dirty || self->busy;

    self->closed = true;
    tdad_timer_stop(self->next_save);
    tdad_state_file_close(self->file, differs ? tdad_schedule_to_json(&self->schedule) : NULL);
    cancel_edits(self);
}

static void finalize(GObject *object)
{
    TdadScheduleStore *self = TDAD_SCHEDULE_STORE(object);

    tdad_schedule_clear(&self->schedule);
    g_object_unref(self->file);
    tdad_timer_free(self->next_save);
    G_OBJECT_CLASS(tdad_schedule_store_parent_class)->finalize(object);
}

static void tdad_schedule_store_class_init(TdadScheduleStoreClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_schedule_store_init(TdadScheduleStore *self)
{
    self->schedule = tdad_schedule_new();
}

static bool read_schedule(json_t *root, gpointer schedule, GError **error)
{
    return tdad_schedule_from_json(root, schedule, error);
}

TdadScheduleStore *tdad_schedule_store_new(const TdadContext *context, const char *folder)
{
    TdadScheduleStore *self = g_object_new(TDAD_TYPE_SCHEDULE_STORE, NULL);

    self->next_save = tdad_timer_new(context->clock, save, self);
    self->file = tdad_state_file_new(context, folder, "clock", TDAD_SCHEDULE_FORMAT);
    tdad_state_file_load(self->file, read_schedule, &self->schedule);
    return self;
}
