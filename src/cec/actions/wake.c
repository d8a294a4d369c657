/*
 * The actions that wake a device and take the TV's input. They poll the device's power status, and
 * try the next way of waking it if the device refuses a message and stays off.
 */
#include "cec/actions/power.h"

#define ATTEMPTS 3
#define RETRY_TIME (3 * TDAD_SEC)

/* How long to wait after a Feature Abort, in case the device obeys the message anyway. */
#define WAIT_AFTER_REFUSAL (1500 * TDAD_MSEC)

/*
 * How long to wait for a device that is starting or silent. It is less than the 25 s after which
 * D-Bus clients time out.
 */
#define WAKE_TIMEOUT (20 * TDAD_SEC)

/* The ways of waking a device, in the order in which they are tried. */
typedef enum {
    /*
     * Only TVs support Image View On. A TV is sent a power key only if it refuses this message,
     * because some TVs stop forwarding their remote's keys after receiving a key.
     */
    IMAGE_VIEW_ON,
    POWER_ON_KEY,
    /*
     * The toggle would switch a running device off, so it is sent once, right after a report of
     * standby.
     */
    POWER_TOGGLE,
} Way;

typedef struct {
    TdadCecPowerAction parent;
    bool take_input;
    Way way;
    unsigned attempts; /* attempts with the current way of waking */
    unsigned messages; /* wake messages sent in total */
    bool acknowledged;
    int64_t sent_at;
    int64_t announced_at; /* when the box had last sent Active Source, as the action began */
    GError *absence;      /* the error that showed the TV to be absent */
} WakeAction;

/* For TakeInput, sends Active Source unless that has been done already. Then runs `next`. */
static void announce(TdadCecAction *action, TdadCecStep next)
{
    const WakeAction *self = (WakeAction *)action;
    const TdadCecMessage message =
        tdad_cec_routing_message(action->device, CEC_LOG_ADDR_BROADCAST, CEC_MSG_ACTIVE_SOURCE);
    /*
     * The box may already have sent Active Source in reply to the TV. Some TVs forward no keys
     * after a second one.
     */
    const bool done = tdad_cec_device_get_status(action->device)->active_source &&
                      (tdad_cec_routing_is_announcing(action->device) ||
                       tdad_cec_routing_get_announced_at(action->device) != self->announced_at);

    g_clear_error(&action->error);
    if (self->take_input && !done)
        tdad_cec_action_send(action, &message, next);
    else
        next(action);
}

/*
 * True if the box is plugged into a receiver or a switch, which obeys Active Source as a TV does.
 */
static bool has_switch(TdadCecAction *action)
{
    TdadCecNeighbours *neighbours = tdad_cec_device_get_neighbours(action->device);

    for (uint8_t address = CEC_LOG_ADDR_TV + 1; address < CEC_LOG_ADDR_BROADCAST; address++)
        if (tdad_cec_neighbours_get(neighbours, address)->physical == 0)
            return true;
    return (tdad_cec_addresses_get_physical(action->owner->addresses) & 0x0fff) != 0;
}

static void end_without_tv(TdadCecAction *action)
{
    if (!action->error && !has_switch(action)) {
        tdad_cec_routing_set_path(action->device, CEC_PHYS_ADDR_INVALID, false);
        action->error = g_steal_pointer(&((WakeAction *)action)->absence);
    }
    tdad_cec_action_end(action);
}

static void fail_unconfirmed(TdadCecAction *action)
{
    tdad_cec_action_fail(action, TDAD_ERROR_TIMEOUT,
                         "%s acknowledged the message but has not reported that it is on; "
                         "ask for its power status later",
                         tdad_cec_address_name(action->target));
}

static bool is_refused(const WakeAction *self)
{
    return self->parent.refused_at > self->sent_at;
}

static void give_up(TdadCecAction *action)
{
    const WakeAction *self = (WakeAction *)action;

    if (!tdad_cec_action_has_address(action))
        tdad_cec_action_fail(
            action, TDAD_ERROR_NO_PHYSICAL_ADDRESS,
            "%s acknowledged the message, but %s still has no address, so it can neither "
            "check nor take the input; check the cable, or set PhysicalAddress",
            tdad_cec_address_name(action->target), action->owner->context->name);
    else if (self->parent.refused_at && tdad_cec_power_is_off(self->parent.power))
        tdad_cec_power_action_fail_refused(action);
    else if (tdad_cec_power_is_off(self->parent.power))
        tdad_cec_action_fail(action, TDAD_ERROR_NO_EFFECT,
                             "%s was told to wake %u times and is still in standby; "
                             "allow it to be switched on over CEC in its settings",
                             tdad_cec_address_name(action->target), self->messages);
    else
        announce(action, is_refused(self) ? tdad_cec_power_action_fail_refused : fail_unconfirmed);
}

static void send_wake(TdadCecAction *action);
static void check(TdadCecAction *action);

static int64_t get_retry_time(const TdadCecAction *action)
{
    const TdadCecQuirks *quirks =
        action->target == CEC_LOG_ADDR_TV ? tdad_cec_device_get_quirks(action->device) : NULL;

    return quirks && quirks->wake_retry ? quirks->wake_retry : RETRY_TIME;
}

/* Chooses the next step for a device that has not said that it is on or starting. */
static TdadCecStep choose_step(WakeAction *self)
{
    const TdadCecAction *action = (TdadCecAction *)self;
    const int64_t waited = tdad_cec_action_now(action) - self->sent_at;
    /*
     * Send the toggle only if the device has reported standby, and not if standby was only inferred
     * from a missing reply.
     */
    const bool off = self->parent.power == CEC_OP_POWER_STATUS_STANDBY &&
                     self->parent.outcome != TDAD_ERROR_TIMEOUT;
    const bool ignored = self->attempts == ATTEMPTS && waited >= get_retry_time(action) &&
                         tdad_cec_action_age(action) >= TDAD_CEC_UNCHANGED_STATUS_TIMEOUT;
    const bool refused = is_refused(self) &&
                         waited >= (self->way == IMAGE_VIEW_ON ? WAIT_AFTER_REFUSAL : RETRY_TIME);

    if ((self->way == IMAGE_VIEW_ON && refused) ||
        (self->way == POWER_ON_KEY && off && (refused || ignored))) {
        self->way++;
        self->attempts = 0;
        return send_wake;
    }
    if (self->way == POWER_TOGGLE)
        return off && waited >= TDAD_CEC_UNCHANGED_STATUS_TIMEOUT ? give_up : NULL;
    if (ignored && tdad_cec_power_is_off(self->parent.power))
        return give_up;
    if (!is_refused(self) && self->attempts < ATTEMPTS && waited >= get_retry_time(action))
        return send_wake;
    return NULL;
}

static void judge(TdadCecAction *action)
{
    WakeAction *self = (WakeAction *)action;
    const uint8_t power = self->parent.power;
    TdadCecStep next = NULL;

    /* If the device cannot be checked, its acceptance of the message counts as success. */
    if (power == CEC_OP_POWER_STATUS_ON ||
        (tdad_cec_power_action_cannot_check(&self->parent) && !is_refused(self))) {
        announce(action, tdad_cec_action_end);
        return;
    }
    if (tdad_cec_action_age(action) >= WAKE_TIMEOUT)
        next = give_up;
    else if (power != CEC_OP_POWER_STATUS_TO_ON)
        next = choose_step(self);
    if (next)
        next(action);
    else
        tdad_cec_action_wait(action, TDAD_CEC_POWER_CHECK_INTERVAL, check);
}

static void check(TdadCecAction *action)
{
    ((TdadCecPowerAction *)action)->power = TDAD_CEC_UNKNOWN;
    if (tdad_cec_action_has_address(action))
        tdad_cec_power_action_check(action, judge);
    else if (!tdad_cec_power_action_fail_if_no_free_address(action))
        judge(action);
}

/*
 * Handles a wake message that was not acknowledged. A device in a deep sleep may miss the first
 * one, so it counts as absent only if it misses two.
 */
static void on_unacknowledged(TdadCecAction *action)
{
    WakeAction *self = (WakeAction *)action;

    if (self->messages == 1) {
        tdad_cec_action_wait(action, TDAD_CEC_POWER_CHECK_INTERVAL, send_wake);
    } else if (self->take_input && tdad_cec_action_has_address(action)) {
        self->absence = g_steal_pointer(&action->error);
        announce(action, end_without_tv);
    } else {
        tdad_cec_action_end(action);
    }
}

static void on_wake_sent(TdadCecAction *action)
{
    WakeAction *self = (WakeAction *)action;

    self->acknowledged |= !action->error;
    if (!self->acknowledged && tdad_cec_action_failed_with(action, TDAD_ERROR_NOT_ACKNOWLEDGED))
        on_unacknowledged(action);
    else if (action->error && !(self->acknowledged && tdad_cec_power_action_may_retry(action)))
        tdad_cec_action_end(action);
    else
        check(action);
}

static void release_power_key(TdadCecAction *action)
{
    if (action->error)
        on_wake_sent(action);
    else
        tdad_cec_action_send(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_RELEASED),
                             on_wake_sent);
}

static void send_wake(TdadCecAction *action)
{
    WakeAction *self = (WakeAction *)action;
    const uint8_t key =
        self->way == POWER_TOGGLE ? CEC_OP_UI_CMD_POWER : CEC_OP_UI_CMD_POWER_ON_FUNCTION;

    if (self->messages++ == 0 && self->take_input) {
        tdad_cec_routing_request_input(action->device);
        self->announced_at = tdad_cec_routing_get_announced_at(action->device);
    }
    self->attempts++;
    self->sent_at = tdad_cec_action_now(action);
    self->parent.repeats = 0;
    if (self->way == IMAGE_VIEW_ON)
        tdad_cec_action_command(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_IMAGE_VIEW_ON),
                                on_wake_sent);
    else
        tdad_cec_action_command(action,
                                TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_PRESSED, key),
                                release_power_key);
}

static void clean_up(TdadCecAction *action)
{
    WakeAction *self = (WakeAction *)action;

    g_clear_error(&self->absence);
    if (self->take_input && self->messages &&
        !g_error_matches(action->abort, TDAD_ERROR, TDAD_ERROR_NO_PHYSICAL_ADDRESS))
        tdad_cec_routing_cancel_input_request(action->device);
}

static void start(TdadCecActions *owner, TdadCecCaller caller, uint8_t address, bool take_input)
{
    TdadCecAction *action =
        tdad_cec_power_action_new(owner, caller, sizeof(WakeAction), TDAD_CEC_ACTION_WAKE, address);
    WakeAction *self = (WakeAction *)action;

    self->take_input = take_input;
    self->way = address == CEC_LOG_ADDR_TV ? IMAGE_VIEW_ON : POWER_ON_KEY;
    action->cleanup = clean_up;
    tdad_cec_action_start(action, send_wake);
}

void tdad_cec_wake(TdadCecActions *self, TdadCecCaller caller, uint8_t address)
{
    start(self, caller, address, false);
}

void tdad_cec_take_input(TdadCecActions *self, TdadCecCaller caller)
{
    start(self, caller, CEC_LOG_ADDR_TV, true);
}
