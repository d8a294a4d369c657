/*
 * Checks that the box can wake before it enters Standby, and decides which standby triggers the
 * chip matches and which the daemon matches.
 */
#include "standby/standby.h"

#include "base/error.h"
#include "base/signal.h"
#include "cec/protocol/opcodes.h"
#include "rtc/change.h"
#include "standby/trigger-tables.h"
#include "standby/trigger-watch.h"

/*
 * An automatic entry into Standby, which no client requested, is abandoned if arming the chip
 * (writing its triggers and wake alarm) takes longer than this. Switching off so long after the
 * alarm or key press would surprise the user.
 */
#define AUTOMATIC_ENTRY_LIMIT (15 * TDAD_SEC)

typedef struct {
    const char *cause;
    bool requested; /* true if a client requested the entry and is waiting for it */
    int64_t began;
    /* The value of leave_count or cancel_count, whichever applies, when the entry began. */
    unsigned generation;
} Entry;

struct _TdadStandby {
    GObject parent;
    TdadContext context;
    TdadChip *chip;
    TdadRtc *rtc;
    TdadStandbyState *state;
    TdadTriggerStore *triggers;
    TdadTriggerTables *tables;
    TdadTriggerWatch *watch;
    TdadStandbyEntry entry;
    gpointer entry_data;
    /*
     * An entry is cancelled if its counter changes while the chip is being armed. leave_count
     * applies to entries that a client requested, and counts calls of Leave.
     */
    unsigned leave_count;
    /*
     * The counter for entries that no client requested. It counts calls of Leave, wakes, and
     * restores of the chip's settings.
     */
    unsigned cancel_count;
    TdadCecPath cec_path;
    bool closed;
};

G_DEFINE_FINAL_TYPE(TdadStandby, tdad_standby, G_TYPE_OBJECT)

static bool chip_can_receive(const TdadStandby *self, const TdadTrigger *trigger, bool after_exit)
{
    TdadChip *chip = self->chip;
    const TdadCecOpcode *opcode;

    if (trigger->kind == TDAD_TRIGGER_KIND_PANEL)
        return tdad_chip_is_enabled(chip, TDAD_CCR_KEY);
    if (trigger->kind == TDAD_TRIGGER_KIND_INFRARED)
        return tdad_chip_is_enabled(chip, trigger->rc6 ? TDAD_CCR_RC6 : TDAD_CCR_RC5);
    if (self->cec_path == TDAD_CEC_PATH_CUT ||
        (self->cec_path == TDAD_CEC_PATH_OPEN_UNTIL_EXIT && after_exit))
        return false;
    opcode = tdad_cec_opcode_find(trigger->code);
    return tdad_chip_get_addresses(chip) || (opcode && opcode->addressing != TDAD_CEC_DIRECTED);
}

static bool has_wake_trigger(const TdadStandby *self, bool after_exit)
{
    const TdadTriggers *triggers = tdad_trigger_store_get(self->triggers);

    for (size_t i = 0; i < triggers->wake.list.count; i++) {
        const TdadTrigger *trigger = &triggers->wake.list.items[i];

        if (chip_can_receive(self, trigger, after_exit) &&
            !tdad_trigger_may_be_ignored(trigger, triggers->unused_code))
            return true;
    }
    return false;
}

bool tdad_standby_has_wake_trigger(TdadStandby *self)
{
    return has_wake_trigger(self, true);
}

bool tdad_standby_can_wake(TdadStandby *self)
{
    /*
     * If an entry function is set (see tdad_standby_set_entry()), it powers the host off, so the
     * wake trigger must work without the daemon.
     */
    return has_wake_trigger(self, self->entry != NULL) ||
           tdad_alarm_dispatch_will_wake(tdad_rtc_get_alarm_dispatch(self->rtc));
}

/*
 * Returns the last part of the NoWakeSource error message, which says why a wake trigger that is
 * set does not count.
 */
static const char *explain_useless_trigger(const TdadStandby *self)
{
    const TdadTriggers *triggers = tdad_trigger_store_get(self->triggers);

    for (size_t i = 0; i < triggers->wake.list.count; i++) {
        const TdadTrigger *trigger = &triggers->wake.list.items[i];

        if (tdad_trigger_may_be_ignored(trigger, triggers->unused_code))
            return ". The chip may take a trigger with code or address 1 for an unused slot; if "
                   "you have seen it wake this box, set UnusedTriggerCode=0";
        if (trigger->kind == TDAD_TRIGGER_KIND_CEC && self->cec_path == TDAD_CEC_PATH_CUT)
            return ". CEC triggers do not count while the HDMI port may not pass CEC; see `tdactl "
                   "port`";
        if (trigger->kind == TDAD_TRIGGER_KIND_CEC && self->entry &&
            self->cec_path == TDAD_CEC_PATH_OPEN_UNTIL_EXIT)
            return ". CEC triggers do not count, as the level shifter may go off with the host; "
                   "if the board keeps it on, set ShifterStaysOn=yes";
    }
    return "";
}

static void on_changed(TdadStandby *self)
{
    g_signal_emit_by_name(self, "changed");
}

/*
 * Divides the standby triggers between the chip and the daemon. The chip obeys a trigger even when
 * the daemon is not running, and by then every alarm may have passed, so it gets standby triggers
 * only if a wake trigger is set. It never gets a CEC or infrared trigger that is in both lists, as
 * it would toggle Standby on each repeat of a held key.
 */
static void divide_triggers(TdadStandby *self)
{
    const TdadTriggers *triggers = tdad_trigger_store_get(self->triggers);
    const bool chip_may_match = !self->entry && tdad_standby_has_wake_trigger(self);
    TdadTriggerList for_chip = {0};
    TdadTriggerList for_daemon = {0};

    if (self->closed)
        return;
    for (size_t i = 0; i < triggers->standby.list.count; i++) {
        const TdadTrigger *trigger = &triggers->standby.list.items[i];
        const bool would_toggle = trigger->kind != TDAD_TRIGGER_KIND_PANEL &&
                                  tdad_trigger_list_has(&triggers->wake.list, trigger);
        TdadTriggerList *list = chip_may_match && !would_toggle ? &for_chip : &for_daemon;

        list->items[list->count++] = *trigger;
    }
    tdad_trigger_tables_set(self->tables, &triggers->wake.list, &for_chip);
    tdad_trigger_watch_set(self->watch, &for_daemon);
    on_changed(self);
}

void tdad_standby_set_cec_path(TdadStandby *self, TdadCecPath path)
{
    if (path == self->cec_path)
        return;
    self->cec_path = path;
    divide_triggers(self);
}

void tdad_standby_set_entry(TdadStandby *self, TdadStandbyEntry entry, gpointer data)
{
    self->entry = entry;
    self->entry_data = data;
    divide_triggers(self);
}

static void on_tables_written(GObject *tables, GAsyncResult *result, gpointer data);

static void on_rtc_armed(GObject *rtc, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    TdadStandby *self = g_task_get_source_object(task);
    GError *error = NULL;

    if (!tdad_rtc_change_finish(TDAD_RTC(rtc), result, &error))
        g_task_return_error(task, error);
    else if (!tdad_trigger_tables_are_written(self->tables))
        tdad_trigger_tables_sync_async(self->tables, on_tables_written, g_steal_pointer(&task));
    else
        g_task_return_boolean(task, TRUE);
}

/* The RTC is armed last, because the time that is read from the RTC is valid for only a second. */
static void on_tables_written(GObject *tables, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    TdadStandby *self = g_task_get_source_object(task);
    GError *error = NULL;

    if (tdad_trigger_tables_sync_finish(TDAD_TRIGGER_TABLES(tables), result, &error))
        tdad_rtc_arm_for_sleep_async(self->rtc, on_rtc_armed, g_steal_pointer(&task));
    else
        g_task_return_error(task, error);
}

void tdad_standby_arm_async(TdadStandby *self, GAsyncReadyCallback callback, gpointer data)
{
    /* An unreported reset empties the trigger tables, and shows only in the chip's registers. */
    tdad_chip_check(self->chip);
    tdad_trigger_tables_sync_async(self->tables, on_tables_written,
                                   g_task_new(self, NULL, callback, data));
}

static bool may_enter(TdadStandby *self, const Entry *entry, GError **error)
{
    if (self->closed)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_CANCELLED, "the device is being shut down");
    else if (tdad_chip_get_state(self->chip) != TDAD_STATE_READY ||
             !tdad_trigger_tables_are_written(self->tables))
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_UNREACHABLE,
                    "the chip lost its settings while it was being armed; try again");
    else if (entry->generation != (entry->requested ? self->leave_count : self->cancel_count))
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_CANCELLED, "%s",
                    entry->requested
                        ? "Leave was called before Standby had begun"
                        : "something has since woken the box, or the chip was restored");
    else if (!entry->requested &&
             tdad_clock_now(self->context.clock) - entry->began > AUTOMATIC_ENTRY_LIMIT)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_TIMEOUT, "arming the chip took too long");
    else if (!tdad_chip_is_in_standby(self->chip) && !tdad_standby_can_wake(self))
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NO_WAKE_SOURCE,
                    "nothing could wake the box from Standby; set a wake alarm or timer, or a wake "
                    "trigger (WakeTriggers) on an interface that is switched on%s",
                    explain_useless_trigger(self));
    else
        return true;
    return false;
}

static void on_armed(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    TdadStandby *self = TDAD_STANDBY(source);
    const Entry *entry = g_task_get_task_data(task);
    GError *error = NULL;
    bool allowed;

    /* The chip's state is read again here, so that it cannot change between check and entry. */
    if (!self->closed)
        tdad_chip_check(self->chip);
    allowed = tdad_standby_finish(self, result, &error) && may_enter(self, entry, &error);
    if (allowed && self->entry && !tdad_chip_is_in_standby(self->chip))
        self->entry(self->entry_data, entry->cause, task);
    else if (allowed && tdad_standby_state_enter(self->state, entry->cause, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void enter(TdadStandby *self, const char *cause, bool requested,
                  GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(self, NULL, callback, data);
    const Entry entry = {g_intern_string(cause), requested, tdad_clock_now(self->context.clock),
                         requested ? self->leave_count : self->cancel_count};

    g_task_set_task_data(task, g_memdup2(&entry, sizeof entry), g_free);
    tdad_standby_arm_async(self, on_armed, task);
}

void tdad_standby_enter_async(TdadStandby *self, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = NULL;

    tdad_chip_check(self->chip);
    if (!tdad_chip_is_in_standby(self->chip) || tdad_chip_is_leaving_standby(self->chip) ||
        tdad_chip_get_state(self->chip) != TDAD_STATE_READY) {
        enter(self, "request", true, callback, data);
        return;
    }
    task = g_task_new(self, NULL, callback, data);
    g_task_return_boolean(task, TRUE);
}

static void on_entered_automatically(GObject *source, GAsyncResult *result, gpointer unused)
{
    TdadStandby *self = TDAD_STANDBY(source);
    const Entry *entry = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;

    if (tdad_standby_finish(self, result, &error) || self->closed)
        return;
    tdad_counters_add(self->context.counters, "standbyRefusals", 1);
    g_warning("%s: staying awake in spite of a standby %s: %s", self->context.name, entry->cause,
              error->message);
}

static void on_standby_due(TdadStandby *self, const char *cause)
{
    if (!self->closed)
        enter(self, cause, false, on_entered_automatically, NULL);
}

static void on_triggered(TdadStandby *self)
{
    on_standby_due(self, "trigger");
}

static void cancel_automatic_entries(TdadStandby *self)
{
    self->cancel_count++;
}

static void on_left(GObject *state, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    GError *error = NULL;

    if (tdad_standby_state_leave_finish(TDAD_STANDBY_STATE(state), result, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

void tdad_standby_leave_async(TdadStandby *self, GAsyncReadyCallback callback, gpointer data)
{
    self->leave_count++;
    cancel_automatic_entries(self);
    tdad_standby_state_leave_async(self->state, "request", on_left,
                                   g_task_new(self, NULL, callback, data));
}

static void on_triggers_written(GObject *tables, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;

    /* The triggers are stored even if the write failed, and a failed write is retried. */
    tdad_trigger_tables_sync_finish(TDAD_TRIGGER_TABLES(tables), result, NULL);
    g_task_return_boolean(task, TRUE);
}

static void on_triggers_stored(GObject *store, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    TdadStandby *self = g_task_get_source_object(task);
    GError *error = NULL;

    if (tdad_trigger_store_set_finish(TDAD_TRIGGER_STORE(store), result, &error))
        tdad_trigger_tables_sync_async(self->tables, on_triggers_written, g_steal_pointer(&task));
    else
        g_task_return_error(task, error);
}

void tdad_standby_set_triggers_async(TdadStandby *self, const char *const *wake,
                                     const char *const *standby, GAsyncReadyCallback callback,
                                     gpointer data)
{
    tdad_trigger_store_set_async(self->triggers, wake, standby, on_triggers_stored,
                                 g_task_new(self, NULL, callback, data));
}

bool tdad_standby_finish(TdadStandby *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

TdadStandbyState *tdad_standby_get_state(TdadStandby *self)
{
    return self->state;
}

TdadTriggerStore *tdad_standby_get_triggers(TdadStandby *self)
{
    return self->triggers;
}

void tdad_standby_close(TdadStandby *self)
{
    self->closed = true;
    tdad_trigger_tables_close(self->tables);
    tdad_trigger_store_close(self->triggers);
}

static void finalize(GObject *object)
{
    TdadStandby *self = TDAD_STANDBY(object);

    g_object_unref(self->watch);
    g_object_unref(self->tables);
    g_object_unref(self->triggers);
    g_object_unref(self->state);
    g_object_unref(self->rtc);
    g_object_unref(self->chip);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_standby_parent_class)->finalize(object);
}

static void tdad_standby_class_init(TdadStandbyClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_standby_init(TdadStandby *self)
{
}

TdadStandby *tdad_standby_new(const TdadContext *context, TdadChip *chip, TdadRtc *rtc,
                              TdadTriggerStore *triggers)
{
    TdadStandby *self = g_object_new(TDAD_TYPE_STANDBY, NULL);

    self->context = tdad_context_copy(context);
    self->chip = g_object_ref(chip);
    self->rtc = g_object_ref(rtc);
    self->triggers = g_object_ref(triggers);
    self->state = tdad_standby_state_new(context, chip, rtc);
    self->tables = tdad_trigger_tables_new(context, chip);
    self->watch = tdad_trigger_watch_new(context->clock, chip);
    tdad_counters_add(context->counters, "standbyRefusals", 0);
    TDAD_LISTEN(chip, "listening-changed", divide_triggers, self);
    TDAD_LISTEN(chip, "restore", divide_triggers, self);
    TDAD_LISTEN(chip, "restore", cancel_automatic_entries, self);
    TDAD_LISTEN(triggers, "changed", divide_triggers, self);
    TDAD_LISTEN(self->state, "changed", on_changed, self);
    TDAD_LISTEN(self->watch, "triggered", on_triggered, self);
    TDAD_LISTEN(rtc, "changed", on_changed, self);
    TDAD_LISTEN(rtc, "stepped", tdad_trigger_watch_ignore_current_press, self->watch);
    TDAD_LISTEN(tdad_rtc_get_alarm_dispatch(rtc), "wake", cancel_automatic_entries, self);
    TDAD_LISTEN(tdad_rtc_get_alarm_dispatch(rtc), "standby", on_standby_due, self);
    divide_triggers(self);
    return self;
}
