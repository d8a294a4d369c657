/* Checks the TV's input after a trigger has woken the chip, and times the return to Standby. */
#include "host/after-wake.h"

#include "base/signal.h"

/*
 * If the daemon starts later than this after the host's boot, someone has probably started it by
 * hand, so the box does not return to Standby.
 */
#define BOOT_TIME (300 * TDAD_SEC)

/* How often to check whether the host has finished resuming. */
#define RESUME_CHECK (100 * TDAD_MSEC)

struct _TdadAfterWake {
    GObject parent;
    const TdadHostParts *parts; /* NULL after closing */
    const TdadHostConfig *config;
    TdadTimer *check_timer;
    TdadTimer *return_timer;
    TdadPeer *peer;  /* owns the running check, which ends when this peer leaves */
    bool may_return; /* no user activity since the wake, so the box may sleep again */
    bool host_was_suspended;
};

G_DEFINE_FINAL_TYPE(TdadAfterWake, tdad_after_wake, G_TYPE_OBJECT)

static void on_returned(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadAfterWake) self = data;
    g_autoptr(GError) error = NULL;

    if (TDAD_IS_STANDBY(source))
        tdad_standby_finish(TDAD_STANDBY(source), result, &error);
    else
        tdad_logind_finish(TDAD_LOGIND(source), result, &error);
    if (!error || !self->parts)
        return;
    tdad_counters_add(self->parts->context->counters, "hostPowerErrors", 1);
    g_warning("%s: the box stays awake: %s", self->parts->context->name, error->message);
}

static void return_to_standby(gpointer data)
{
    TdadAfterWake *self = data;
    const TdadHostParts *parts = self->parts;

    if (!self->may_return || !self->config->return_to_standby_sec ||
        tdad_cec_device_get_status(parts->cec_device)->active_source)
        return;
    g_message("%s: going back to sleep, as another input is shown", parts->context->name);
    if (self->host_was_suspended)
        tdad_logind_suspend_async(tdad_host_transitions_get_logind(parts->transitions), on_returned,
                                  g_object_ref(self));
    else
        tdad_standby_enter_async(parts->standby, on_returned, g_object_ref(self));
}

static void on_checked(GObject *actions, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadAfterWake) self = data;
    TdadCecOutcome outcome;

    if (tdad_cec_action_finish(TDAD_CEC_ACTIONS(actions), result, &outcome, NULL) && self->peer &&
        outcome.shows_other)
        tdad_timer_start(self->return_timer, self->config->return_to_standby_sec * TDAD_SEC);
}

static bool has_cec_trigger(const TdadAfterWake *self)
{
    const TdadTriggerList *list =
        &tdad_trigger_store_get(tdad_standby_get_triggers(self->parts->standby))->wake.list;

    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].kind == TDAD_TRIGGER_KIND_CEC)
            return true;
    return false;
}

static void check(gpointer data)
{
    TdadAfterWake *self = data;

    if (tdad_host_transitions_get_transition(self->parts->transitions) == TDAD_TRANSITION_SLEEP) {
        tdad_timer_start(self->check_timer, RESUME_CHECK);
    } else if (has_cec_trigger(self)) {
        self->peer = tdad_peer_new("the check after a wake");
        tdad_cec_check_chosen(self->parts->cec_actions,
                              (TdadCecCaller){self->peer, on_checked, g_object_ref(self)},
                              self->config->assume_chosen_on_wake);
    }
}

static void cancel(TdadAfterWake *self)
{
    tdad_timer_stop(self->check_timer);
    tdad_timer_stop(self->return_timer);
    if (self->peer)
        tdad_peer_leave(self->peer);
    g_clear_object(&self->peer);
}

static void on_transition(TdadAfterWake *self, gboolean in_standby, const char *cause)
{
    cancel(self);
    tdad_cec_device_set_listening(self->parts->cec_device, !in_standby);
    if (in_standby) {
        self->may_return = true;
        self->host_was_suspended =
            tdad_host_transitions_get_transition(self->parts->transitions) == TDAD_TRANSITION_SLEEP;
    } else if (g_str_equal(cause, "unknown")) {
        tdad_timer_start(self->check_timer, 0);
    }
}

static void stay_awake(TdadAfterWake *self)
{
    self->may_return = false;
}

static void on_cec_device_changed(TdadAfterWake *self)
{
    if (self->parts && tdad_cec_device_get_status(self->parts->cec_device)->active_source)
        tdad_timer_stop(self->return_timer);
}

static void on_key(TdadAfterWake *self, const TdadKeyEvent *event)
{
    /*
     * Releases are ignored, because the key that started Standby may be released only afterwards.
     */
    if (event->state != TDAD_KEY_RELEASED)
        stay_awake(self);
}

void tdad_after_wake_close(TdadAfterWake *self)
{
    cancel(self);
    g_signal_handlers_disconnect_by_data(tdad_standby_get_state(self->parts->standby), self);
    g_clear_pointer(&self->check_timer, tdad_timer_free);
    g_clear_pointer(&self->return_timer, tdad_timer_free);
    self->parts = NULL;
}

static void tdad_after_wake_class_init(TdadAfterWakeClass *class)
{
}

static void tdad_after_wake_init(TdadAfterWake *self)
{
}

TdadAfterWake *tdad_after_wake_new(const TdadHostParts *parts, const TdadHostConfig *config)
{
    TdadAfterWake *self = g_object_new(TDAD_TYPE_AFTER_WAKE, NULL);
    TdadClock *clock = parts->context->clock;

    self->parts = parts;
    self->config = config;
    self->check_timer = tdad_timer_new(clock, check, self);
    self->return_timer = tdad_timer_new(clock, return_to_standby, self);
    TDAD_LISTEN(tdad_standby_get_state(parts->standby), "transition", on_transition, self);
    TDAD_LISTEN(tdad_rtc_get_alarm_dispatch(parts->rtc), "wake", stay_awake, self);
    TDAD_LISTEN(parts->input, "key", on_key, self);
    TDAD_LISTEN(parts->cec_device, "changed", on_cec_device_changed, self);
    /*
     * If Standby cuts the host's power, the host boots when Standby ends, so the input is checked
     * at every start. Powering off again needs evidence that it was the chip that started this
     * boot.
     */
    if (config->standby_cuts_power && !tdad_chip_is_in_standby(parts->chip)) {
        self->may_return =
            tdad_chip_has_woken_host(parts->chip) && tdad_clock_since_boot(clock) < BOOT_TIME;
        tdad_timer_start(self->check_timer, 0);
    }
    return self;
}
