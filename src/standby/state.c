/* Follows the chip into and out of Standby. The chip reports no cause, so the cause is inferred. */
#include "standby/state.h"

#include "base/error.h"
#include "base/signal.h"

struct _TdadStandbyState {
    GObject parent;
    TdadContext context;
    TdadChip *chip;
    TdadRtc *rtc;
    bool active; /* whether the last signal reported Standby */
    /* The chip has woken, and the RTC is being read to see whether an alarm did it. */
    bool waking;
    const char *cause; /* the cause of the next transition, or NULL if unknown; interned */
};

G_DEFINE_FINAL_TYPE(TdadStandbyState, tdad_standby_state, G_TYPE_OBJECT)

static void announce(TdadStandbyState *self, bool active, const char *cause)
{
    self->active = active;
    self->waking = false;
    self->cause = NULL;
    tdad_counters_add(self->context.counters, "standbyEntries", active);
    g_message("%s: %s Standby (%s)", self->context.name, active ? "entered" : "left", cause);
    g_signal_emit_by_name(self, "changed");
    g_signal_emit_by_name(self, "transition", (gboolean)active, cause);
}

static void announce_waking(TdadStandbyState *self)
{
    if (self->waking)
        announce(self, false, self->cause ? self->cause : "unknown");
}

static void on_rtc_read(GObject *rtc, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadStandbyState) self = data;

    tdad_rtc_sync_finish(TDAD_RTC(rtc), result, NULL);
    announce_waking(self);
}

static void on_awake(TdadStandbyState *self)
{
    if (!self->cause && tdad_chip_is_leaving_standby(self->chip))
        self->cause = "recovery";
    self->waking = true;
    if (self->cause ||
        !tdad_schedule_next_wake(tdad_schedule_store_get(tdad_rtc_get_store(self->rtc))))
        announce_waking(self);
    else
        tdad_rtc_sync_async(self->rtc, false, on_rtc_read, g_object_ref(self));
}

static void on_asleep(TdadStandbyState *self)
{
    announce_waking(self);
    if (self->cause)
        announce(self, true, self->cause);
    else
        announce(self, true, tdad_chip_is_on_battery(self->chip) ? "battery" : "unknown");
}

static void on_left_for_alarm(GObject *source, GAsyncResult *result, gpointer unused)
{
    TdadStandbyState *self = TDAD_STANDBY_STATE(source);
    g_autoptr(GError) error = NULL;

    if (!tdad_standby_state_leave_finish(self, result, &error) &&
        tdad_chip_get_state(self->chip) == TDAD_STATE_READY)
        g_warning("%s: a wake alarm or timer is due, but the chip is still in Standby: %s",
                  self->context.name, error->message);
}

static void on_power_changed(TdadStandbyState *self)
{
    const bool asleep = tdad_chip_is_in_standby(self->chip);

    if (asleep && (!self->active || self->waking))
        on_asleep(self);
    else if (!asleep && self->active && !self->waking)
        on_awake(self);
    g_signal_emit_by_name(self, "changed");
}

/*
 * Ends Standby when a wake alarm or timer is due and the chip is still in Standby. The chip fires
 * only on an exact match, so it misses a second that was skipped or that passed on battery.
 */
static void on_wake_due(TdadStandbyState *self, const char *cause)
{
    if (!self->active)
        return;
    self->cause = self->cause ? self->cause : g_intern_string(cause);
    if (!self->waking)
        tdad_standby_state_leave_async(self, cause, on_left_for_alarm, NULL);
}

bool tdad_standby_state_enter(TdadStandbyState *self, const char *cause, GError **error)
{
    bool entered;

    /*
     * A transition that has already happened is announced first, so that it is not given `cause`.
     */
    tdad_chip_check(self->chip);
    announce_waking(self);
    if (self->active)
        return true;
    self->cause = g_intern_string(cause);
    entered = tdad_chip_enter_standby(self->chip, error);
    if (!entered)
        self->cause = NULL;
    return entered;
}

static void on_rearmed(GObject *rtc, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;

    /*
     * The chip is awake even if programming the RTC failed, and the RTC service retries by itself.
     */
    tdad_rtc_sync_finish(TDAD_RTC(rtc), result, NULL);
    g_task_return_boolean(task, TRUE);
}

static void on_left(GObject *chip, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    TdadStandbyState *self = g_task_get_source_object(task);
    GError *error = NULL;

    if (tdad_chip_leave_standby_finish(TDAD_CHIP(chip), result, &error)) {
        tdad_rtc_sync_async(self->rtc, false, on_rearmed, g_steal_pointer(&task));
        return;
    }
    self->cause = NULL;
    g_task_return_error(task, error);
}

void tdad_standby_state_leave_async(TdadStandbyState *self, const char *cause,
                                    GAsyncReadyCallback callback, gpointer data)
{
    /* The chip may have entered or left Standby since it was last polled. */
    tdad_chip_check(self->chip);
    if (self->active && !self->waking && !self->cause)
        self->cause = g_intern_string(cause);
    tdad_chip_leave_standby_async(self->chip, on_left, g_task_new(self, NULL, callback, data));
}

bool tdad_standby_state_leave_finish(TdadStandbyState *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

bool tdad_standby_state_is_in_standby(TdadStandbyState *self)
{
    return self->active;
}

bool tdad_standby_state_is_on_battery(TdadStandbyState *self)
{
    return tdad_chip_is_on_battery(self->chip);
}

static void finalize(GObject *object)
{
    TdadStandbyState *self = TDAD_STANDBY_STATE(object);

    tdad_context_clear(&self->context);
    g_object_unref(self->rtc);
    g_object_unref(self->chip);
    G_OBJECT_CLASS(tdad_standby_state_parent_class)->finalize(object);
}

static void tdad_standby_state_class_init(TdadStandbyStateClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
    TDAD_SIGNAL_NEW(class, "transition", 2, G_TYPE_BOOLEAN, G_TYPE_STRING);
}

static void tdad_standby_state_init(TdadStandbyState *self)
{
}

TdadStandbyState *tdad_standby_state_new(const TdadContext *context, TdadChip *chip, TdadRtc *rtc)
{
    TdadStandbyState *self = g_object_new(TDAD_TYPE_STANDBY_STATE, NULL);

    self->context = tdad_context_copy(context);
    self->chip = g_object_ref(chip);
    self->rtc = g_object_ref(rtc);
    self->active = tdad_chip_is_in_standby(chip);
    tdad_counters_add(context->counters, "standbyEntries", 0);
    TDAD_LISTEN(chip, "power-changed", on_power_changed, self);
    TDAD_LISTEN(tdad_rtc_get_alarm_dispatch(rtc), "wake", on_wake_due, self);
    return self;
}
