/* The chip gives no cause for a transition, so this works out those that can be known. */
#include "standby/state.h"

#include "base/error.h"
#include "base/signal.h"

struct _TdadStandbyState {
    GObject parent;
    TdadContext context;
    TdadChip *chip;
    TdadRtc *rtc;
    bool active;       /* as last announced */
    bool waking;       /* the chip is awake, and the clock is being asked why */
    const char *cause; /* of the next transition, where it is known; interned */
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

static void on_clock_asked(GObject *rtc, GAsyncResult *result, gpointer data)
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
        tdad_rtc_sync_async(self->rtc, false, on_clock_asked, g_object_ref(self));
}

static void on_asleep(TdadStandbyState *self)
{
    announce_waking(self);
    if (self->cause)
        announce(self, true, self->cause);
    else
        announce(self, true, tdad_chip_is_on_battery(self->chip) ? "battery" : "unknown");
}

static void on_left_unasked(GObject *source, GAsyncResult *result, gpointer unused)
{
    TdadStandbyState *self = TDAD_STANDBY_STATE(source);
    g_autoptr(GError) error = NULL;

    if (!tdad_standby_state_leave_finish(self, result, &error) &&
        tdad_chip_get_state(self->chip) == TDAD_STATE_READY)
        g_warning("%s: the chip should be awake, and is not: %s", self->context.name,
                  error->message);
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

/* The chip fires on an exact match only, so it misses a second that is skipped or on battery. */
static void on_wake_due(TdadStandbyState *self, const char *cause)
{
    if (!self->active)
        return;
    self->cause = self->cause ? self->cause : g_intern_string(cause);
    if (!self->waking)
        tdad_standby_state_leave_async(self, cause, on_left_unasked, NULL);
}

bool tdad_standby_state_enter(TdadStandbyState *self, const char *cause, GError **error)
{
    bool entered;

    /* What this finds must not be put down to `cause`. */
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

    /* The chip is awake whatever this says, and a failed round is repeated. */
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
    /* It may have woken or fallen asleep since it was last polled. */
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
