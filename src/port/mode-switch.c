/*
 * Changes the port's mode: refuses new CEC and DDC traffic, waits for traffic that is under way,
 * and then sets the pins.
 */
#include "port/mode-switch.h"

#include "base/error.h"
#include "base/signal.h"
#include "base/tasks.h"
#include "base/text.h"

/*
 * The chip does not report another device's frame until it has ended. EN is therefore lowered only
 * once any answer to the last message would be over (200 ms to start, and at most 390 ms long). On
 * a busy line it is lowered anyway after QUIET_TIMEOUT.
 */
#define QUIET_TIME (600 * TDAD_MSEC)
#define QUIET_TIMEOUT (3 * TDAD_SEC)

typedef enum {
    PHASE_WAITING, /* waiting for CEC and DDC to become idle */
    PHASE_SWITCHING,
    PHASE_SETTLED,
    PHASE_CLOSED,
} Phase;

struct _TdadModeSwitch {
    GObject parent;
    TdadCecBus *bus;
    TdadSink *sink;
    TdadPortConfig *config;
    TdadOutputs *outputs;
    TdadTimer *timer;
    GQueue requests; /* the GTasks that wait for the requested mode */
    GError *failure;
    Phase phase;
    TdadPortMode mode;
    TdadPortMode requested_mode;
    int64_t requested_at;
    int64_t traffic_at;
    bool paused;
};

G_DEFINE_FINAL_TYPE(TdadModeSwitch, tdad_mode_switch, G_TYPE_OBJECT)

static const char *const mode_names[] = {"off", "hotplug", "on"};

const char *tdad_port_mode_name(TdadPortMode mode)
{
    return mode_names[mode];
}

bool tdad_port_mode_parse(const char *name, TdadPortMode *mode, GError **error)
{
    g_autofree char *shown = tdad_text_escape(name);

    for (*mode = TDAD_PORT_OFF; *mode <= TDAD_PORT_ON; (*mode)++)
        if (tdad_text_same_name(name, mode_names[*mode]))
            return true;
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                "the port's mode cannot be \"%s\"; choose on, hotplug or off", shown);
    return false;
}

static int64_t now(const TdadModeSwitch *self)
{
    return tdad_clock_now(tdad_cec_bus_get_context(self->bus)->clock);
}

const char *tdad_mode_switch_get_down_reason(TdadModeSwitch *self)
{
    if (self->phase == PHASE_CLOSED)
        return NULL;
    if (self->failure)
        return self->failure->message;
    if (self->requested_mode != TDAD_PORT_ON)
        return "the HDMI port has been switched off for CEC; run `tdactl port on`";
    if (self->phase != PHASE_SETTLED)
        return "the HDMI port is being switched on; try again";
    if (self->config->ls_oe == TDAD_LS_OE_HOTPLUG &&
        tdad_sink_get_level(self->sink) == TDAD_HOTPLUG_LOW)
        return "hot plug is low, and this board's TPD12S015A passes CEC only while it is high; "
               "plug the cable in, or switch the TV on by other means";
    return NULL;
}

static void publish_state(TdadModeSwitch *self)
{
    const char *down_reason = tdad_mode_switch_get_down_reason(self);

    tdad_sink_set_ddc_usable(self->sink,
                             self->phase == PHASE_SETTLED && self->mode == TDAD_PORT_ON);
    tdad_cec_bus_set_down_reason(self->bus, down_reason);
    if (self->paused && (self->phase >= PHASE_SETTLED || self->failure)) {
        self->paused = false;
        tdad_cec_bus_resume(self->bus);
    }
    g_signal_emit_by_name(self, "changed");
}

static void cancel_requests(TdadModeSwitch *self, const char *reason)
{
    g_autoptr(GError) error = g_error_new_literal(TDAD_ERROR, TDAD_ERROR_CANCELLED, reason);

    tdad_tasks_complete_all(&self->requests, error);
}

static void on_outputs_done(gpointer data, const GError *failure)
{
    TdadModeSwitch *self = data;

    if (self->phase != PHASE_SWITCHING)
        return;
    g_clear_error(&self->failure);
    if (failure) {
        self->failure = g_error_new_literal(TDAD_ERROR, TDAD_ERROR_FAILED, failure->message);
    } else {
        self->phase = PHASE_SETTLED;
        self->mode = self->requested_mode;
        /*
         * The display takes a moment to raise hot plug after 5 V appears, so the probe is
         * debounced.
         */
        tdad_sink_probe_again(self->sink, false);
    }
    publish_state(self);
    tdad_tasks_complete_all(&self->requests, self->failure);
}

static void switch_when_idle(gpointer data)
{
    TdadModeSwitch *self = data;

    if (self->phase != PHASE_WAITING || !tdad_cec_bus_is_idle(self->bus) ||
        tdad_sink_is_using_ddc(self->sink))
        return;

    const int64_t quiet_at = MIN(self->traffic_at + QUIET_TIME, self->requested_at + QUIET_TIMEOUT);

    if (self->config->outputs[TDAD_PORT_EN] && self->requested_mode != TDAD_PORT_ON &&
        now(self) < quiet_at) {
        tdad_timer_start_at(self->timer, quiet_at);
        return;
    }
    self->phase = PHASE_SWITCHING;
    tdad_outputs_switch(self->outputs, self->requested_mode);
}

static void on_sink_changed(TdadModeSwitch *self)
{
    if (self->phase == PHASE_CLOSED)
        return;
    publish_state(self);
    switch_when_idle(self);
}

static void on_received(TdadModeSwitch *self, const TdadCecMessage *message, int64_t usec)
{
    self->traffic_at = now(self);
}

static void on_sent(TdadModeSwitch *self, const TdadCecMessage *message, const GError *failure,
                    TdadPeer *peer, int64_t usec)
{
    if (!failure)
        self->traffic_at = now(self);
}

static void begin_switch(TdadModeSwitch *self, TdadPortMode mode)
{
    self->requested_mode = mode;
    self->phase = PHASE_WAITING;
    self->requested_at = now(self);
    publish_state(self);
    switch_when_idle(self);
}

static const char *why_impossible(const TdadModeSwitch *self, TdadPortMode mode)
{
    if (mode == TDAD_PORT_HOTPLUG && !self->config->outputs[TDAD_PORT_LS_OE])
        return "hot plug without CEC needs a TPD12S015A whose LS_OE has a GPIO of its own "
               "(LsOeLine=); choose on or off";
    if (mode == TDAD_PORT_OFF && self->config->ls_oe == TDAD_LS_OE_TIED_HIGH &&
        !self->config->outputs[TDAD_PORT_EN])
        return "this port cannot be switched off: LS_OE is tied high, and a TPD12S015A must not "
               "have CT_HPD low while LS_OE is high";
    if (mode == TDAD_PORT_OFF && !self->outputs)
        return "this port has nothing to switch; set CtHpdLine= for a TPD12S015A, or "
               "BufferEnableLine= for a PCA9527";
    return NULL;
}

void tdad_mode_switch_set_async(TdadModeSwitch *self, TdadPortMode mode,
                                GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, data);
    const char *reason = why_impossible(self, mode);

    if (reason) {
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED, "%s", reason);
        return;
    }
    if (mode == self->requested_mode && self->phase == PHASE_SETTLED) {
        g_task_return_boolean(task, TRUE);
        return;
    }
    if (mode != self->requested_mode)
        cancel_requests(self, "another mode was requested before the port had reached this one");
    g_queue_push_tail(&self->requests, g_steal_pointer(&task));
    if (mode != self->requested_mode || self->failure)
        begin_switch(self, mode);
}

bool tdad_mode_switch_set_finish(TdadModeSwitch *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

TdadPortMode tdad_mode_switch_get(TdadModeSwitch *self)
{
    return self->mode;
}

const GError *tdad_mode_switch_get_failure(TdadModeSwitch *self)
{
    return self->failure;
}

void tdad_mode_switch_close(TdadModeSwitch *self)
{
    if (self->phase == PHASE_CLOSED)
        return;
    self->phase = PHASE_CLOSED;
    g_clear_pointer(&self->timer, tdad_timer_free);
    g_clear_pointer(&self->outputs, tdad_outputs_free);
    publish_state(self);
    cancel_requests(self, "the port was closed before its mode was switched; try again");
}

static void finalize(GObject *object)
{
    TdadModeSwitch *self = TDAD_MODE_SWITCH(object);

    g_assert(self->phase == PHASE_CLOSED);
    g_clear_error(&self->failure);
    tdad_port_config_unref(self->config);
    g_object_unref(self->sink);
    g_object_unref(self->bus);
    G_OBJECT_CLASS(tdad_mode_switch_parent_class)->finalize(object);
}

static void tdad_mode_switch_class_init(TdadModeSwitchClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_mode_switch_init(TdadModeSwitch *self)
{
}

TdadModeSwitch *tdad_mode_switch_new(TdadCecBus *bus, TdadSink *sink, TdadBoard *board,
                                     TdadPortConfig *config)
{
    TdadModeSwitch *self = g_object_new(TDAD_TYPE_MODE_SWITCH, NULL);
    TdadClock *clock = tdad_cec_bus_get_context(bus)->clock;

    self->bus = g_object_ref(bus);
    self->sink = g_object_ref(sink);
    self->config = tdad_port_config_ref(config);
    TDAD_LISTEN(sink, "changed", on_sink_changed, self);
    if (!config->outputs[TDAD_PORT_CT_HPD] && !config->outputs[TDAD_PORT_LS_OE] &&
        !config->outputs[TDAD_PORT_EN]) {
        self->mode = self->requested_mode = TDAD_PORT_ON;
        self->phase = PHASE_SETTLED;
        publish_state(self);
        return self;
    }
    self->timer = tdad_timer_new(clock, switch_when_idle, self);
    self->outputs = tdad_outputs_new(clock, board, config, on_outputs_done, self);
    TDAD_LISTEN(bus, "idle", switch_when_idle, self);
    TDAD_LISTEN(bus, "received", on_received, self);
    TDAD_LISTEN(bus, "sent", on_sent, self);
    /*
     * Messages that are sent while the enable pins are first being raised should wait rather than
     * fail.
     */
    self->paused = true;
    tdad_cec_bus_pause(bus);
    begin_switch(self, TDAD_PORT_ON);
    return self;
}
