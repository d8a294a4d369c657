/* Before a transition: arm the chip, tell the TV, enter Standby. After a sleep: the reverse. */
#include "host/transition-handler.h"

#include "base/signal.h"
#include "cec/actions/actions.h"
#include "host/supply-cut.h"
#include "host/transitions.h"
#include "port/port.h"
#include "standby/standby.h"

struct _TdadTransitionHandler {
    GObject parent;
    TdadParts *parts; /* NULL once it is closed */
    TdadHostTransitions *host;
    TdadHostConfig config;
    TdadSupplyCut *cut; /* once the chip is known to be a TDA9951 */
    bool chip_sleeps;   /* it was sent into Standby for this sleep */
    bool box_sleeps;    /* the TV was told so, and `box_power` is what it was told before */
    uint8_t box_power;
};

G_DEFINE_FINAL_TYPE(TdadTransitionHandler, tdad_transition_handler, G_TYPE_OBJECT)

/* Each step takes it over, and the transition goes ahead once it is freed. */
typedef struct {
    TdadTransitionHandler *owner;
    TdadTransition transition;
    TdadPeer *errand;
} Preparation;

static void preparation_free(Preparation *preparation)
{
    tdad_host_transitions_release(preparation->owner->host, preparation->errand);
    g_object_unref(preparation->owner);
    g_free(preparation);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Preparation, preparation_free)

static bool is_over(const Preparation *preparation)
{
    return !preparation->owner->parts || tdad_peer_is_gone(preparation->errand);
}

static void report(const TdadTransitionHandler *self, const char *outcome, const GError *error)
{
    if (!error || !self->parts)
        return;
    tdad_counters_add(self->parts->context.counters, "hostPowerErrors", 1);
    g_warning("%s: %s: %s", self->parts->context.name, outcome, error->message);
}

static void on_chip_asleep(GObject *standby, GAsyncResult *result, gpointer data)
{
    g_autoptr(Preparation) preparation = data;
    g_autoptr(GError) error = NULL;

    tdad_standby_finish(TDAD_STANDBY(standby), result, &error);
    report(preparation->owner, "the chip stays awake while the host sleeps", error);
}

static void send_chip_to_sleep(Preparation *taken)
{
    g_autoptr(Preparation) preparation = taken;
    TdadTransitionHandler *self = preparation->owner;

    if (is_over(preparation) || preparation->transition != TDAD_TRANSITION_SLEEP ||
        !self->config.chip_standby_on_suspend || !self->parts->standby)
        return;
    self->chip_sleeps = true;
    tdad_standby_enter_async(self->parts->standby, on_chip_asleep, g_steal_pointer(&preparation));
}

static void on_tv_told(GObject *bus, GAsyncResult *result, gpointer data)
{
    Preparation *preparation = data;
    g_autoptr(GError) error = NULL;

    tdad_cec_bus_transmit_finish(TDAD_CEC_BUS(bus), result, &error);
    report(preparation->owner, "the TV may stay on", error);
    send_chip_to_sleep(preparation);
}

static bool is_on_screen(const TdadTransitionHandler *self)
{
    return tdad_cec_device_get_status(self->parts->cec_device)->active_source;
}

/* One message and no check: a TV may take longer to turn off than logind waits. */
static void tell_tv(Preparation *preparation)
{
    TdadTransitionHandler *self = preparation->owner;
    const TdadParts *parts = self->parts;
    const uint8_t own = tdad_cec_addresses_get_primary(parts->cec_addresses);

    g_message("%s: putting the TV in standby", parts->context.name);
    self->box_sleeps = true;
    self->box_power = tdad_cec_device_get_status(parts->cec_device)->power;
    tdad_cec_device_set_power(parts->cec_device, NULL, CEC_OP_POWER_STATUS_STANDBY);
    tdad_cec_bus_transmit_async(parts->cec_bus, preparation->errand, TDAD_CEC_NORMAL,
                                &TDAD_CEC_MESSAGE(own, CEC_LOG_ADDR_TV, CEC_MSG_STANDBY),
                                on_tv_told, preparation);
}

static void on_exit_explained(GObject *logind, GAsyncResult *result, gpointer data)
{
    g_autoptr(Preparation) preparation = data;
    const TdadTransitionHandler *self = preparation->owner;
    g_autoptr(GError) error = NULL;
    const bool powering_off = tdad_logind_finish(TDAD_LOGIND(logind), result, &error);

    if (is_over(preparation))
        return;
    if (error)
        g_message("%s: leaving the TV on, as systemd does not say whether this is a power-off: %s",
                  self->parts->context.name, error->message);
    if (powering_off && is_on_screen(self))
        tell_tv(g_steal_pointer(&preparation));
}

static void see_to_tv(Preparation *preparation)
{
    const TdadTransitionHandler *self = preparation->owner;
    const TdadTransition transition = preparation->transition;
    const bool wanted = transition == TDAD_TRANSITION_SLEEP ? self->config.tv_standby_on_suspend
                                                            : self->config.tv_standby_on_power_off;

    if (is_over(preparation) || !wanted || !is_on_screen(self) ||
        transition == TDAD_TRANSITION_SHUTDOWN)
        send_chip_to_sleep(preparation);
    else if (transition == TDAD_TRANSITION_EXIT)
        tdad_logind_is_powering_off_async(tdad_host_transitions_get_logind(self->host),
                                          on_exit_explained, preparation);
    else
        tell_tv(preparation);
}

static void on_armed(GObject *standby, GAsyncResult *result, gpointer data)
{
    Preparation *preparation = data;
    const TdadTransitionHandler *self = preparation->owner;
    g_autoptr(GError) error = NULL;

    tdad_standby_finish(TDAD_STANDBY(standby), result, &error);
    report(self, "the chip may not wake the box", error);
    if (!is_over(preparation) && preparation->transition != TDAD_TRANSITION_SLEEP)
        tdad_supply_cut_prepare(self->cut, !error);
    see_to_tv(preparation);
}

/* Arming comes first, since a TV that stays on is the lesser harm if time runs out. */
static void on_prepare(TdadTransitionHandler *self, guint transition)
{
    Preparation *preparation = g_new(Preparation, 1);

    *preparation =
        (Preparation){g_object_ref(self), transition, tdad_host_transitions_hold(self->host)};
    if (self->cut && (transition != TDAD_TRANSITION_EXIT || self->config.standby_cuts_power))
        tdad_standby_arm_async(self->parts->standby, on_armed, preparation);
    else
        see_to_tv(preparation);
}

/* Otherwise the next look at the TV, which may be hours away, would see it turn off just then. */
static void forget_tv_power(const TdadTransitionHandler *self)
{
    tdad_cec_neighbours_set_power(tdad_cec_device_get_neighbours(self->parts->cec_device),
                                  CEC_LOG_ADDR_TV, TDAD_CEC_UNKNOWN);
}

static void on_tv_woken(GObject *actions, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadTransitionHandler) self = data;
    g_autoptr(GError) error = NULL;

    tdad_cec_action_finish(TDAD_CEC_ACTIONS(actions), result, NULL, &error);
    report(self, "the TV may not have woken", error);
}

/* While the host slept, the cable may have moved and another device may have taken its address. */
static void rejoin(TdadTransitionHandler *self)
{
    const TdadParts *parts = self->parts;

    if (!parts || tdad_host_transitions_get_transition(self->host) != TDAD_TRANSITION_NONE)
        return;
    forget_tv_power(self);
    if (parts->port)
        tdad_port_probe_again(parts->port);
    tdad_cec_addresses_reallocate(parts->cec_addresses);
    if (self->config.tv_wake_on_resume)
        tdad_cec_take_input(parts->cec_actions,
                            (TdadCecCaller){.callback = on_tv_woken, .data = g_object_ref(self)});
}

static void on_chip_awake(GObject *standby, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadTransitionHandler) self = data;
    g_autoptr(GError) error = NULL;

    tdad_standby_finish(TDAD_STANDBY(standby), result, &error);
    report(self, "the chip may still be in Standby", error);
    rejoin(self);
}

static void on_return(TdadTransitionHandler *self, guint transition)
{
    const TdadParts *parts = self->parts;
    const bool chip_slept = self->chip_sleeps;

    if (self->box_sleeps)
        tdad_cec_device_set_power(parts->cec_device, NULL, self->box_power);
    self->box_sleeps = self->chip_sleeps = false;
    if (self->cut)
        tdad_supply_cut_cancel(self->cut);
    if (transition != TDAD_TRANSITION_SLEEP)
        return;
    tdad_counters_add(parts->context.counters, "hostResumes", 1);
    if (parts->chip)
        tdad_chip_check(parts->chip);
    if (chip_slept)
        tdad_standby_leave_async(parts->standby, on_chip_awake, g_object_ref(self));
    else
        rejoin(self);
}

static void on_suspending(GObject *logind, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadTransitionHandler) self = data;
    g_autoptr(GError) error = NULL;

    tdad_logind_finish(TDAD_LOGIND(logind), result, &error);
    report(self, "the host stays awake", error);
}

static void on_tv_off(TdadTransitionHandler *self)
{
    if (!self->config.suspend_on_tv_standby || !tdad_host_transitions_claim_suspend(self->host))
        return;
    g_message("%s: suspending the host, as the TV has turned off", self->parts->context.name);
    tdad_logind_suspend_async(tdad_host_transitions_get_logind(self->host), on_suspending,
                              g_object_ref(self));
}

static void on_sent(TdadTransitionHandler *self, const TdadCecMessage *message,
                    const GError *failure)
{
    if (failure || !tdad_cec_has_opcode(message, CEC_MSG_STANDBY) ||
        (tdad_cec_destination(message) != CEC_LOG_ADDR_TV && !tdad_cec_is_broadcast(message)))
        return;
    tdad_host_transitions_expect_tv_off(self->host);
    if (self->config.suspend_on_tv_standby)
        forget_tv_power(self);
}

/* This is before the chip's first "restore", so that it never holds a trigger that cuts power. */
static void on_adapter_changed(TdadTransitionHandler *self)
{
    if (self->cut || !self->parts->standby)
        return;
    self->cut = tdad_supply_cut_new(self->parts);
    tdad_supply_cut_set_wired(self->cut, self->config.standby_cuts_power);
}

void tdad_transition_handler_configure(TdadTransitionHandler *self, const TdadHostConfig *config)
{
    self->config = *config;
    if (self->cut)
        tdad_supply_cut_set_wired(self->cut, config->standby_cuts_power);
}

void tdad_transition_handler_close(TdadTransitionHandler *self)
{
    g_signal_handlers_disconnect_by_data(self->host, self);
    g_signal_handlers_disconnect_by_data(self->parts->adapter, self);
    g_signal_handlers_disconnect_by_data(self->parts->cec_bus, self);
    g_signal_handlers_disconnect_by_data(self->parts->cec_device, self);
    if (self->cut)
        tdad_supply_cut_close(self->cut);
    g_clear_object(&self->cut);
    self->parts = NULL;
}

static void finalize(GObject *object)
{
    g_object_unref(TDAD_TRANSITION_HANDLER(object)->host);
    G_OBJECT_CLASS(tdad_transition_handler_parent_class)->finalize(object);
}

static void tdad_transition_handler_class_init(TdadTransitionHandlerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_transition_handler_init(TdadTransitionHandler *self)
{
}

TdadTransitionHandler *tdad_transition_handler_new(TdadParts *parts, const TdadHostConfig *config)
{
    TdadTransitionHandler *self = g_object_new(TDAD_TYPE_TRANSITION_HANDLER, NULL);

    self->parts = parts;
    self->host = g_object_ref(parts->host->power);
    self->config = *config;
    tdad_counters_add(parts->context.counters, "hostPowerErrors", 0);
    tdad_counters_add(parts->context.counters, "hostResumes", 0);
    TDAD_LISTEN(self->host, "prepare", on_prepare, self);
    TDAD_LISTEN(self->host, "return", on_return, self);
    TDAD_LISTEN(parts->cec_bus, "sent", on_sent, self);
    TDAD_LISTEN(parts->cec_device, "tv-off", on_tv_off, self);
    /* After the device's own handler, which starts the features of a TDA9951. */
    g_signal_connect_object(parts->adapter, "changed", G_CALLBACK(on_adapter_changed), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    return self;
}
