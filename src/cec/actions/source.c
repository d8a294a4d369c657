/*
 * The actions that find out which input is shown. They do not wake any device or switch the TV away
 * from another source.
 */
#include "cec/actions/power.h"

/* How long to wait for the answer to Request Active Source. CEC allows 1 s. */
#define ANSWER_TIME (1500 * TDAD_MSEC)

/* After a wake, the TV may need this long before it says that it is on. */
#define START_TIME (10 * TDAD_SEC)

typedef struct {
    TdadCecPowerAction parent;
    bool after_wake;
    bool assume_chosen;
    bool withdrawn;   /* Inactive Source has been sent */
    bool tv_left_box; /* the TV has reacted by choosing another input */
} SourceAction;

static uint16_t get_own_path(const TdadCecAction *action)
{
    return tdad_cec_addresses_get_physical(action->owner->addresses);
}

static bool is_path_known(const TdadCecAction *action)
{
    return tdad_cec_facts_get(tdad_cec_device_get_facts(action->device), TDAD_CEC_ROOM,
                              TDAD_CEC_FACT_ACTIVE_PATH)
               .state == TDAD_CEC_FACT_KNOWN;
}

static void report(TdadCecAction *action)
{
    action->outcome.path = tdad_cec_device_get_status(action->device)->active_path;
    tdad_cec_action_end(action);
}

static void on_message(TdadCecAction *action, const TdadCecMessage *message)
{
    SourceAction *self = (SourceAction *)action;
    const uint8_t opcode = message->bytes[1];

    if (self->withdrawn && tdad_cec_initiator(message) == CEC_LOG_ADDR_TV)
        self->tv_left_box |=
            (opcode == CEC_MSG_ACTIVE_SOURCE && tdad_cec_physical_at(message, 2) == 0) ||
            (opcode == CEC_MSG_ROUTING_CHANGE &&
             tdad_cec_physical_at(message, 2) == get_own_path(action));
    if (is_path_known(action))
        tdad_cec_action_skip_wait(action);
}

static void announce(TdadCecAction *action)
{
    action->outcome.shows_other = false;
    tdad_cec_routing_accept_choice(action->device);
    report(action);
}

static void request_source(TdadCecAction *action);

/*
 * No device says that it is the active source, so the TV shows either the box or a device without
 * CEC. Inactive Source tells these apart: a TV switches away if the message names the input that it
 * shows, and otherwise ignores the message.
 */
static void withdraw(TdadCecAction *action)
{
    const TdadCecMessage message =
        tdad_cec_routing_message(action->device, CEC_LOG_ADDR_TV, CEC_MSG_INACTIVE_SOURCE);

    ((SourceAction *)action)->withdrawn = true;
    tdad_cec_action_send(action, &message, request_source);
}

static void judge_answers(TdadCecAction *action)
{
    const SourceAction *self = (SourceAction *)action;
    const bool tv_on =
        action->target == CEC_LOG_ADDR_TV && self->parent.power == CEC_OP_POWER_STATUS_ON;
    const bool unclaimed = self->after_wake && !is_path_known(action);

    action->outcome.shows_other =
        is_path_known(action)
            ? tdad_cec_device_get_status(action->device)->active_path != get_own_path(action)
            : self->withdrawn;
    if (self->tv_left_box || (unclaimed && self->assume_chosen))
        announce(action);
    else if (unclaimed && tv_on && !self->withdrawn)
        withdraw(action);
    else
        report(action);
}

static void await_answers(TdadCecAction *action)
{
    if (action->error)
        tdad_cec_action_end(action);
    else
        tdad_cec_action_wait(action, is_path_known(action) ? 0 : ANSWER_TIME, judge_answers);
}

static void request_source(TdadCecAction *action)
{
    if (is_path_known(action))
        judge_answers(action);
    else
        tdad_cec_action_send(action,
                             &TDAD_CEC_MESSAGE(tdad_cec_device_get_source_address(action->device),
                                               CEC_LOG_ADDR_BROADCAST,
                                               CEC_MSG_REQUEST_ACTIVE_SOURCE),
                             await_answers);
}

static void check_power(TdadCecAction *action);

/*
 * Another device's answer to Request Active Source can wake the TV, so the request is not sent
 * while the TV is off. In a room with no TV, the same holds for the amplifier.
 */
static void judge_power(TdadCecAction *action)
{
    const SourceAction *self = (SourceAction *)action;
    const bool absent = self->parent.outcome == TDAD_ERROR_NOT_ACKNOWLEDGED;

    g_clear_error(&action->error);
    if (absent && action->target == CEC_LOG_ADDR_TV &&
        !tdad_cec_device_owns(action->device, CEC_LOG_ADDR_AUDIOSYSTEM)) {
        action->target = CEC_LOG_ADDR_AUDIOSYSTEM;
        check_power(action);
    } else if (absent || self->parent.power == CEC_OP_POWER_STATUS_ON) {
        request_source(action);
    } else if (self->after_wake && tdad_cec_action_age(action) < START_TIME) {
        tdad_cec_action_wait(action, TDAD_SEC, check_power);
    } else {
        report(action);
    }
}

static void check_power(TdadCecAction *action)
{
    if (is_path_known(action))
        judge_answers(action);
    else
        tdad_cec_power_action_check(action, judge_power);
}

static SourceAction *source_action_new(TdadCecActions *owner, TdadCecCaller caller)
{
    TdadCecAction *action = tdad_cec_power_action_new(owner, caller, sizeof(SourceAction),
                                                      TDAD_CEC_ACTION_OTHER, CEC_LOG_ADDR_TV);

    action->on_message = on_message;
    return (SourceAction *)action;
}

void tdad_cec_query_active_source(TdadCecActions *self, TdadCecCaller caller)
{
    tdad_cec_action_start((TdadCecAction *)source_action_new(self, caller), check_power);
}

void tdad_cec_check_chosen(TdadCecActions *self, TdadCecCaller caller, bool assume_chosen)
{
    SourceAction *action = source_action_new(self, caller);

    action->after_wake = true;
    action->assume_chosen = assume_chosen;
    tdad_cec_action_start((TdadCecAction *)action, check_power);
}
