/* The actions that wake a device or put it in standby, and then poll its power status to check. */
#include "cec/actions/action.h"
#include "cec/line/request.h"

#define CHECK_INTERVAL (500 * TDAD_MSEC)
#define WAKE_ATTEMPTS 3
#define WAKE_RETRY (3 * TDAD_SEC)

/* How long a device may keep reporting its old status. TVs do so for seconds while they start. */
#define UNCHANGED_STATUS_TIMEOUT (10 * TDAD_SEC)

/* How long a device may be starting or silent. D-Bus clients time out after 25 s. */
#define WAKE_TIMEOUT (20 * TDAD_SEC)

typedef struct {
    TdadCecAction parent;
    bool take_input;
    unsigned attempts;
    int64_t sent_at;
    int64_t announced_at; /* when the box had last sent Active Source, as the action began */
    bool still_off;       /* the device's last reply said that it is in standby or going there */
} PowerAction;

static int64_t age(const TdadCecAction *action)
{
    return tdad_cec_action_now(action) - action->began;
}

static void ask_power(TdadCecAction *action, TdadCecStep next)
{
    tdad_cec_action_ask(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_GIVE_DEVICE_POWER_STATUS),
                        TDAD_CEC_REPLY_TIMEOUT, next);
}

/*
 * True for errors that are normal while a device changes its power state, when it may neither reply
 * nor acknowledge.
 */
static bool is_transient_error(const TdadCecAction *action)
{
    return tdad_cec_action_failed_with(action, TDAD_ERROR_TIMEOUT) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_NOT_ACKNOWLEDGED) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_DATA_NOT_ACKNOWLEDGED) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_ARBITRATION_LOST) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_LINE_DOWN);
}

/* For TakeInput, sends Active Source unless that has been done already. Then runs `next`. */
static void announce(TdadCecAction *action, TdadCecStep next)
{
    const PowerAction *self = (PowerAction *)action;
    const TdadCecMessage message =
        tdad_cec_routing_message(action->device, CEC_LOG_ADDR_BROADCAST, CEC_MSG_ACTIVE_SOURCE);
    /*
     * The box may have sent it in reply to the TV. Some TVs stop forwarding keys after a second
     * one.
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

static void fail_unconfirmed(TdadCecAction *action)
{
    tdad_cec_action_fail(action, TDAD_ERROR_TIMEOUT,
                         "%s acknowledged the message but has not reported that it is %s; "
                         "ask for its power status later",
                         tdad_cec_address_name(action->target),
                         action->kind == TDAD_CEC_ACTION_WAKE ? "on" : "in standby");
}

static void send_wake(TdadCecAction *action);
static void check_awake(TdadCecAction *action);

static void keep_waking(TdadCecAction *action, bool starting)
{
    const PowerAction *self = (PowerAction *)action;
    const TdadCecQuirks *quirks =
        action->target == CEC_LOG_ADDR_TV ? tdad_cec_device_get_quirks(action->device) : NULL;
    const int64_t retry = quirks && quirks->wake_retry ? quirks->wake_retry : WAKE_RETRY;
    const bool tried_all = self->attempts == WAKE_ATTEMPTS;

    if (self->still_off && tried_all && age(action) >= UNCHANGED_STATUS_TIMEOUT)
        tdad_cec_action_fail(action, TDAD_ERROR_NO_EFFECT,
                             "%s was told to wake %u times and is still in standby; "
                             "allow it to be switched on over CEC in its settings",
                             tdad_cec_address_name(action->target), self->attempts);
    else if (age(action) >= WAKE_TIMEOUT && !tdad_cec_action_has_address(action))
        tdad_cec_action_fail(
            action, TDAD_ERROR_NO_PHYSICAL_ADDRESS,
            "%s acknowledged the message, but %s still has no address, so it can neither "
            "check nor take the input; check the cable, or set PhysicalAddress",
            tdad_cec_address_name(action->target), action->owner->context->name);
    else if (age(action) >= WAKE_TIMEOUT)
        announce(action, fail_unconfirmed);
    else if (!starting && !tried_all && tdad_cec_action_now(action) - self->sent_at >= retry)
        send_wake(action);
    else
        tdad_cec_action_wait(action, CHECK_INTERVAL, check_awake);
}

static void on_wake_status(TdadCecAction *action)
{
    PowerAction *self = (PowerAction *)action;
    const uint8_t power = action->error ? TDAD_CEC_UNKNOWN : action->reply.bytes[2];

    self->still_off = tdad_cec_power_is_off(power);
    /* If the device refuses to report its status, its acceptance of the wake counts as success. */
    if (power == CEC_OP_POWER_STATUS_ON ||
        tdad_cec_action_failed_with(action, TDAD_ERROR_FEATURE_ABORTED))
        announce(action, tdad_cec_action_end);
    else if (action->error && !is_transient_error(action))
        tdad_cec_action_end(action);
    else
        keep_waking(action, power == CEC_OP_POWER_STATUS_TO_ON);
}

static void check_awake(TdadCecAction *action)
{
    if (tdad_cec_action_has_address(action))
        ask_power(action, on_wake_status);
    else
        keep_waking(action, false);
}

static void on_wake_sent(TdadCecAction *action)
{
    const PowerAction *self = (PowerAction *)action;

    if (action->error && (self->attempts == 1 || !is_transient_error(action)))
        tdad_cec_action_end(action);
    else
        check_awake(action);
}

static void release_power_key(TdadCecAction *action)
{
    if (action->error)
        on_wake_sent(action);
    else
        tdad_cec_action_send(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_RELEASED),
                             on_wake_sent);
}

/*
 * Sends Image View On to a TV, and the Power On key to any other device. Some TVs stop forwarding
 * their remote's keys after they have received a power key.
 */
static void send_wake(TdadCecAction *action)
{
    PowerAction *self = (PowerAction *)action;

    if (self->attempts++ == 0 && self->take_input) {
        tdad_cec_routing_request_input(action->device);
        self->announced_at = tdad_cec_routing_get_announced_at(action->device);
    }
    self->sent_at = tdad_cec_action_now(action);
    if (action->target == CEC_LOG_ADDR_TV)
        tdad_cec_action_command(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_IMAGE_VIEW_ON),
                                on_wake_sent);
    else
        tdad_cec_action_command(action,
                                TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_PRESSED,
                                                   CEC_OP_UI_CMD_POWER_ON_FUNCTION),
                                release_power_key);
}

void tdad_cec_wake(TdadCecActions *self, TdadCecCaller caller, uint8_t address)
{
    tdad_cec_action_start(
        tdad_cec_action_new(self, caller, sizeof(PowerAction), TDAD_CEC_ACTION_WAKE, address),
        send_wake);
}

static void cancel_input_request(TdadCecAction *action)
{
    if (((PowerAction *)action)->attempts &&
        !g_error_matches(action->abort, TDAD_ERROR, TDAD_ERROR_NO_PHYSICAL_ADDRESS))
        tdad_cec_routing_cancel_input_request(action->device);
}

void tdad_cec_take_input(TdadCecActions *self, TdadCecCaller caller)
{
    TdadCecAction *action = tdad_cec_action_new(self, caller, sizeof(PowerAction),
                                                TDAD_CEC_ACTION_WAKE, CEC_LOG_ADDR_TV);

    ((PowerAction *)action)->take_input = true;
    action->cleanup = cancel_input_request;
    tdad_cec_action_start(action, send_wake);
}

static void check_asleep(TdadCecAction *action);

static void on_standby_status(TdadCecAction *action)
{
    /*
     * It also counts as standby if the device stops acknowledging or refuses to report its status.
     */
    if (action->error ? tdad_cec_action_failed_with(action, TDAD_ERROR_NOT_ACKNOWLEDGED) ||
                            tdad_cec_action_failed_with(action, TDAD_ERROR_FEATURE_ABORTED)
                      : tdad_cec_power_is_off(action->reply.bytes[2])) {
        if (action->target == CEC_LOG_ADDR_TV)
            tdad_cec_routing_set_path(action->device, CEC_PHYS_ADDR_INVALID, false);
        g_clear_error(&action->error);
        tdad_cec_action_end(action);
    } else if (action->error && !is_transient_error(action)) {
        tdad_cec_action_end(action);
    } else if (age(action) < UNCHANGED_STATUS_TIMEOUT) {
        tdad_cec_action_wait(action, CHECK_INTERVAL, check_asleep);
    } else if (action->error) {
        fail_unconfirmed(action);
    } else {
        tdad_cec_action_fail(action, TDAD_ERROR_NO_EFFECT,
                             "%s acknowledged Standby but is still on; "
                             "allow it to be switched off over CEC in its settings",
                             tdad_cec_address_name(action->target));
    }
}

static void check_asleep(TdadCecAction *action)
{
    ask_power(action, on_standby_status);
}

static void on_standby_sent(TdadCecAction *action)
{
    if (action->target == CEC_LOG_ADDR_BROADCAST)
        action->target = CEC_LOG_ADDR_TV;
    if (action->error || tdad_cec_device_owns(action->device, action->target))
        tdad_cec_action_end(action);
    else if (!tdad_cec_action_has_address(action))
        tdad_cec_action_fail(action, TDAD_ERROR_NO_LOGICAL_ADDRESS,
                             "Standby was sent, but %s has no logical address and cannot check the "
                             "result; check the cable, or set PhysicalAddress",
                             action->owner->context->name);
    else
        check_asleep(action);
}

static void send_standby(TdadCecAction *action)
{
    tdad_cec_action_command(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_STANDBY), on_standby_sent);
}

void tdad_cec_standby(TdadCecActions *self, TdadCecCaller caller, uint8_t address)
{
    tdad_cec_action_start(
        tdad_cec_action_new(self, caller, sizeof(TdadCecAction), TDAD_CEC_ACTION_STANDBY, address),
        send_standby);
}

static void report_power(TdadCecAction *action)
{
    action->outcome.power = action->reply.bytes[2];
    tdad_cec_action_end(action);
}

static void query_power(TdadCecAction *action)
{
    ask_power(action, report_power);
}

void tdad_cec_query_power(TdadCecActions *self, TdadCecCaller caller, uint8_t address)
{
    tdad_cec_action_start(
        tdad_cec_action_new(self, caller, sizeof(TdadCecAction), TDAD_CEC_ACTION_OTHER, address),
        query_power);
}
