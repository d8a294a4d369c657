/* Waking a device and putting it in standby, checked against the power status that it reports. */
#include "cec/actions/action.h"
#include "cec/line/request.h"

#define CHECK_INTERVAL (500 * TDAD_MSEC)
#define WAKE_ATTEMPTS 3
#define WAKE_RETRY (3 * TDAD_SEC)

/* For a device that keeps reporting the old status. TVs do so for seconds while they start. */
#define UNMOVED_PATIENCE (10 * TDAD_SEC)

/* For one that is starting or silent. D-Bus clients give up after 25 s. */
#define WAKE_PATIENCE (20 * TDAD_SEC)

typedef struct {
    TdadCecAction parent;
    bool take_input;
    unsigned attempts;
    int64_t sent_at;
    int64_t announced_at; /* the routing's, when the action began */
    bool unmoved;         /* its last answer was the status that it is to leave */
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

/* Devices do not answer, or even acknowledge, for a while as their power changes. */
static bool is_silence(const TdadCecAction *action)
{
    return tdad_cec_action_failed_with(action, TDAD_ERROR_TIMEOUT) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_NOT_ACKNOWLEDGED) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_DATA_NOT_ACKNOWLEDGED) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_ARBITRATION_LOST) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_LINE_DOWN);
}

static void announce(TdadCecAction *action, TdadCecStep next)
{
    const PowerAction *self = (PowerAction *)action;
    const TdadCecMessage message =
        tdad_cec_routing_message(action->device, CEC_LOG_ADDR_BROADCAST, CEC_MSG_ACTIVE_SOURCE);
    /* The TV may have asked meanwhile, and some stop forwarding keys if they are told twice. */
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
                         "%s took the message but has not reported that it is %s; "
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

    if (self->unmoved && tried_all && age(action) >= UNMOVED_PATIENCE)
        tdad_cec_action_fail(action, TDAD_ERROR_NO_EFFECT,
                             "%s was told to wake %u times and is still in standby; "
                             "allow it to be switched on over CEC in its settings",
                             tdad_cec_address_name(action->target), self->attempts);
    else if (age(action) >= WAKE_PATIENCE && !tdad_cec_action_has_address(action))
        tdad_cec_action_fail(action, TDAD_ERROR_NO_PHYSICAL_ADDRESS,
                             "%s took the message, but %s still has no address, so it can neither "
                             "check nor take the input; check the cable, or set PhysicalAddress",
                             tdad_cec_address_name(action->target), action->owner->context->name);
    else if (age(action) >= WAKE_PATIENCE)
        announce(action, fail_unconfirmed);
    else if (!starting && !tried_all && tdad_cec_action_now(action) - self->sent_at >= retry)
        send_wake(action);
    else
        tdad_cec_action_wait(action, CHECK_INTERVAL, check_awake);
}

static void judge_awake(TdadCecAction *action)
{
    PowerAction *self = (PowerAction *)action;
    const uint8_t power = action->error ? TDAD_CEC_UNKNOWN : action->reply.bytes[2];

    self->unmoved = tdad_cec_power_is_off(power);
    /* A device that will not tell its status has at least not refused to wake. */
    if (power == CEC_OP_POWER_STATUS_ON ||
        tdad_cec_action_failed_with(action, TDAD_ERROR_FEATURE_ABORTED))
        announce(action, tdad_cec_action_end);
    else if (action->error && !is_silence(action))
        tdad_cec_action_end(action);
    else
        keep_waking(action, power == CEC_OP_POWER_STATUS_TO_ON);
}

static void check_awake(TdadCecAction *action)
{
    if (tdad_cec_action_has_address(action))
        ask_power(action, judge_awake);
    else
        keep_waking(action, false);
}

static void on_wake_sent(TdadCecAction *action)
{
    const PowerAction *self = (PowerAction *)action;

    if (action->error && (self->attempts == 1 || !is_silence(action)))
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

/* A TV gets Image View On alone, since power keys make some stop forwarding their remote. */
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

static void stop_wanting(TdadCecAction *action)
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
    action->cleanup = stop_wanting;
    tdad_cec_action_start(action, send_wake);
}

static void check_asleep(TdadCecAction *action);

static void judge_asleep(TdadCecAction *action)
{
    /* Some devices leave the line in standby, and some will not tell their status. */
    if (action->error ? tdad_cec_action_failed_with(action, TDAD_ERROR_NOT_ACKNOWLEDGED) ||
                            tdad_cec_action_failed_with(action, TDAD_ERROR_FEATURE_ABORTED)
                      : tdad_cec_power_is_off(action->reply.bytes[2])) {
        if (action->target == CEC_LOG_ADDR_TV)
            tdad_cec_routing_set_path(action->device, CEC_PHYS_ADDR_INVALID, false);
        g_clear_error(&action->error);
        tdad_cec_action_end(action);
    } else if (action->error && !is_silence(action)) {
        tdad_cec_action_end(action);
    } else if (age(action) < UNMOVED_PATIENCE) {
        tdad_cec_action_wait(action, CHECK_INTERVAL, check_asleep);
    } else if (action->error) {
        fail_unconfirmed(action);
    } else {
        tdad_cec_action_fail(action, TDAD_ERROR_NO_EFFECT,
                             "%s took Standby and is still on; "
                             "allow it to be switched off over CEC in its settings",
                             tdad_cec_address_name(action->target));
    }
}

static void check_asleep(TdadCecAction *action)
{
    ask_power(action, judge_asleep);
}

static void on_standby_sent(TdadCecAction *action)
{
    if (action->target == CEC_LOG_ADDR_BROADCAST)
        action->target = CEC_LOG_ADDR_TV;
    if (action->error || tdad_cec_device_owns(action->device, action->target))
        tdad_cec_action_end(action);
    else if (!tdad_cec_action_has_address(action))
        tdad_cec_action_fail(action, TDAD_ERROR_NO_LOGICAL_ADDRESS,
                             "Standby was sent, but %s has no address at which to learn the "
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
