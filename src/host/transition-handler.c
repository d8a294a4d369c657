/*
 * Before a suspend or shutdown, this arms the chip (sets its wake triggers and alarm), puts the TV
 * in standby, and puts the chip into Standby, each as far as configured. After a resume it undoes
 * those steps in reverse order.
 */
#include "host/transition-handler.h"

#include "base/signal.h"
#include "host/after-wake.h"
#include "host/supply-cut.h"

struct _TdadTransitionHandler {
    GObject parent;
    TdadHostParts *parts; /* NULL after the handler has been closed */
    TdadHostTransitions *host;
    TdadHostConfig config;
    TdadSupplyCut *supply_cut; /* NULL unless the chip is known to be a TDA9951 */
    TdadAfterWake *after_wake; /* NULL unless the chip is known to be a TDA9951 */
    bool chip_in_standby;      /* the chip was put into Standby for this suspend */
    /* The box's CEC power status was changed to standby, and `saved_power` is the earlier value. */
    bool power_status_changed;
    uint8_t saved_power;
};

G_DEFINE_FINAL_TYPE(TdadTransitionHandler, tdad_transition_handler, G_TYPE_OBJECT)

/*
 * The state of one preparation. Each step owns this structure and passes it to the next step.
 * Freeing it lets the suspend or shutdown proceed.
 */
typedef struct {
    TdadTransitionHandler *owner;
    TdadTransition transition;
    TdadPeer *peer;
} Preparation;

static void preparation_free(Preparation *preparation)
{
    tdad_host_transitions_release(preparation->owner->host, preparation->peer);
    g_object_unref(preparation->owner);
    g_free(preparation);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Preparation, preparation_free)

static bool is_cancelled(const Preparation *preparation)
{
    return !preparation->owner->parts || tdad_peer_is_gone(preparation->peer);
}

static void report_failure(const TdadTransitionHandler *self, const char *outcome,
                           const GError *error)
{
    if (!error || !self->parts)
        return;
    tdad_counters_add(self->parts->context->counters, "hostPowerErrors", 1);
    g_warning("%s: %s: %s", self->parts->context->name, outcome, error->message);
}

static void on_chip_in_standby(GObject *standby, GAsyncResult *result, gpointer data)
{
    g_autoptr(Preparation) preparation = data;
    g_autoptr(GError) error = NULL;

    tdad_standby_finish(TDAD_STANDBY(standby), result, &error);
    report_failure(preparation->owner, "the chip stays out of Standby while the host is suspended",
                   error);
}

static void put_chip_in_standby(Preparation *taken)
{
    g_autoptr(Preparation) preparation = taken;
    TdadTransitionHandler *self = preparation->owner;

    if (is_cancelled(preparation) || preparation->transition != TDAD_TRANSITION_SLEEP ||
        !self->config.chip_standby_on_suspend || !self->parts->standby)
        return;
    self->chip_in_standby = true;
    tdad_standby_enter_async(self->parts->standby, on_chip_in_standby,
                             g_steal_pointer(&preparation));
}

static void on_tv_standby_sent(GObject *bus, GAsyncResult *result, gpointer data)
{
    Preparation *preparation = data;
    g_autoptr(GError) error = NULL;

    tdad_cec_bus_transmit_finish(TDAD_CEC_BUS(bus), result, &error);
    report_failure(preparation->owner, "the TV may stay on", error);
    put_chip_in_standby(preparation);
}

static bool is_active_source(const TdadTransitionHandler *self)
{
    return tdad_cec_device_get_status(self->parts->cec_device)->active_source;
}

/*
 * Sends the CEC Standby message to the TV once and does not check the result, because a TV may take
 * longer to turn off than logind waits.
 */
static void send_tv_standby(Preparation *preparation)
{
    TdadTransitionHandler *self = preparation->owner;
    const TdadHostParts *parts = self->parts;
    const uint8_t own = tdad_cec_addresses_get_primary(parts->cec_addresses);

    g_message("%s: putting the TV in standby", parts->context->name);
    self->power_status_changed = true;
    self->saved_power = tdad_cec_device_get_status(parts->cec_device)->power;
    tdad_cec_device_set_power(parts->cec_device, NULL, CEC_OP_POWER_STATUS_STANDBY);
    tdad_cec_bus_transmit_async(parts->cec_bus, preparation->peer, TDAD_CEC_NORMAL,
                                &TDAD_CEC_MESSAGE(own, CEC_LOG_ADDR_TV, CEC_MSG_STANDBY),
                                on_tv_standby_sent, preparation);
}

static void on_shutdown_kind_known(GObject *logind, GAsyncResult *result, gpointer data)
{
    g_autoptr(Preparation) preparation = data;
    const TdadTransitionHandler *self = preparation->owner;
    g_autoptr(GError) error = NULL;
    const bool powering_off = tdad_logind_finish(TDAD_LOGIND(logind), result, &error);

    if (is_cancelled(preparation))
        return;
    if (error)
        g_message("%s: leaving the TV on, as systemd does not say whether this is a power-off: %s",
                  self->parts->context->name, error->message);
    if (powering_off && is_active_source(self))
        send_tv_standby(g_steal_pointer(&preparation));
}

static void prepare_tv(Preparation *preparation)
{
    const TdadTransitionHandler *self = preparation->owner;
    const TdadTransition transition = preparation->transition;
    const bool wanted = transition == TDAD_TRANSITION_SLEEP ? self->config.tv_standby_on_suspend
                                                            : self->config.tv_standby_on_power_off;

    if (is_cancelled(preparation) || !wanted || !is_active_source(self) ||
        transition == TDAD_TRANSITION_SHUTDOWN)
        put_chip_in_standby(preparation);
    else if (transition == TDAD_TRANSITION_EXIT)
        tdad_logind_is_powering_off_async(tdad_host_transitions_get_logind(self->host),
                                          on_shutdown_kind_known, preparation);
    else
        send_tv_standby(preparation);
}

static void on_armed(GObject *standby, GAsyncResult *result, gpointer data)
{
    Preparation *preparation = data;
    const TdadTransitionHandler *self = preparation->owner;
    g_autoptr(GError) error = NULL;

    tdad_standby_finish(TDAD_STANDBY(standby), result, &error);
    report_failure(self, "the chip may not wake the box", error);
    if (!is_cancelled(preparation) && preparation->transition != TDAD_TRANSITION_SLEEP)
        tdad_supply_cut_prepare(self->supply_cut, !error);
    prepare_tv(preparation);
}

/*
 * Starts to prepare for a transition. The chip's wake triggers and alarm are set first: if time
 * runs out, a TV that stays on is better than a box that cannot wake.
 */
static void on_prepare(TdadTransitionHandler *self, guint transition)
{
    Preparation *preparation = g_new(Preparation, 1);

    *preparation =
        (Preparation){g_object_ref(self), transition, tdad_host_transitions_hold(self->host)};
    if (transition == TDAD_TRANSITION_SLEEP)
        tdad_cec_device_set_listening(self->parts->cec_device, false);
    if (self->supply_cut && (transition != TDAD_TRANSITION_EXIT || self->config.standby_cuts_power))
        tdad_standby_arm_async(self->parts->standby, on_armed, preparation);
    else
        prepare_tv(preparation);
}

/*
 * Marks the TV's power status as unknown. Otherwise the next query, perhaps hours later, would find
 * the TV off, and the daemon would act as if the TV had just turned off.
 */
static void forget_tv_power(const TdadTransitionHandler *self)
{
    tdad_cec_facts_forget(tdad_cec_device_get_facts(self->parts->cec_device), CEC_LOG_ADDR_TV,
                          TDAD_CEC_FACT_POWER);
}

static void on_tv_woken(GObject *actions, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadTransitionHandler) self = data;
    g_autoptr(GError) error = NULL;

    tdad_cec_action_finish(TDAD_CEC_ACTIONS(actions), result, NULL, &error);
    report_failure(self, "the TV may not have woken", error);
}

/*
 * Joins the CEC network again after a resume. While the host was suspended, the cable may have been
 * moved, and another device may have taken the box's logical address.
 */
static void rejoin(TdadTransitionHandler *self)
{
    const TdadHostParts *parts = self->parts;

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
    report_failure(self, "the chip may still be in Standby", error);
    rejoin(self);
}

static void on_return(TdadTransitionHandler *self, guint transition)
{
    const TdadHostParts *parts = self->parts;
    const bool chip_slept = self->chip_in_standby;

    if (self->power_status_changed)
        tdad_cec_device_set_power(parts->cec_device, NULL, self->saved_power);
    self->power_status_changed = self->chip_in_standby = false;
    if (self->supply_cut)
        tdad_supply_cut_cancel(self->supply_cut);
    if (transition != TDAD_TRANSITION_SLEEP)
        return;
    tdad_cec_device_set_listening(parts->cec_device, true);
    tdad_counters_add(parts->context->counters, "hostResumes", 1);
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
    report_failure(self, "the host stays awake", error);
}

static void on_tv_off(TdadTransitionHandler *self)
{
    if (!self->config.suspend_on_tv_standby || !tdad_host_transitions_claim_suspend(self->host))
        return;
    g_message("%s: suspending the host, as the TV has turned off", self->parts->context->name);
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

void tdad_transition_handler_add_standby(TdadTransitionHandler *self, TdadRtc *rtc,
                                         TdadStandby *standby)
{
    if (self->supply_cut)
        return;
    self->parts->rtc = rtc;
    self->parts->standby = standby;
    self->after_wake = tdad_after_wake_new(self->parts, &self->config);
    self->supply_cut = tdad_supply_cut_new(self->parts);
    tdad_supply_cut_set_wired(self->supply_cut, self->config.standby_cuts_power);
}

void tdad_transition_handler_configure(TdadTransitionHandler *self, const TdadHostConfig *config)
{
    self->config = *config;
    if (self->supply_cut)
        tdad_supply_cut_set_wired(self->supply_cut, config->standby_cuts_power);
}

void tdad_transition_handler_close(TdadTransitionHandler *self)
{
    g_signal_handlers_disconnect_by_data(self->host, self);
    g_signal_handlers_disconnect_by_data(self->parts->cec_bus, self);
    g_signal_handlers_disconnect_by_data(self->parts->cec_device, self);
    if (self->supply_cut)
        tdad_supply_cut_close(self->supply_cut);
    if (self->after_wake)
        tdad_after_wake_close(self->after_wake);
    g_clear_object(&self->after_wake);
    g_clear_object(&self->supply_cut);
    g_clear_pointer(&self->parts, g_free);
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

TdadTransitionHandler *tdad_transition_handler_new(const TdadHostParts *parts,
                                                   const TdadHostConfig *config)
{
    TdadTransitionHandler *self = g_object_new(TDAD_TYPE_TRANSITION_HANDLER, NULL);

    self->parts = g_memdup2(parts, sizeof *parts);
    self->host = g_object_ref(parts->transitions);
    self->config = *config;
    tdad_counters_add(parts->context->counters, "hostPowerErrors", 0);
    tdad_counters_add(parts->context->counters, "hostResumes", 0);
    TDAD_LISTEN(self->host, "prepare", on_prepare, self);
    TDAD_LISTEN(self->host, "return", on_return, self);
    TDAD_LISTEN(parts->cec_bus, "sent", on_sent, self);
    TDAD_LISTEN(parts->cec_device, "tv-off", on_tv_off, self);
    return self;
}
