/*
 * Asks a device for its power status, and interprets its replies, its Feature Abort messages and
 * its failures to reply.
 */
#include "cec/actions/power.h"

#include "cec/line/request.h"

/* A device that is starting may refuse a question or two before it answers. */
#define REFUSALS_MAX 3

/* How many times the power status is requested before the device counts as not replying. */
#define QUESTIONS 2

static void note_refusal(TdadCecAction *action, const TdadCecMessage *message)
{
    TdadCecPowerAction *self = (TdadCecPowerAction *)action;

    if (!tdad_cec_has_opcode(message, CEC_MSG_FEATURE_ABORT) || !action->command ||
        tdad_cec_initiator(message) != action->target || message->bytes[2] != action->command)
        return;
    self->refused_at = tdad_cec_action_now(action);
    self->refused_opcode = message->bytes[2];
    self->refusal_reason = message->bytes[3];
}

TdadCecAction *tdad_cec_power_action_new(TdadCecActions *owner, TdadCecCaller caller, size_t size,
                                         TdadCecActionKind kind, uint8_t target)
{
    TdadCecAction *action = tdad_cec_action_new(owner, caller, size, kind, target);

    action->on_message = note_refusal;
    ((TdadCecPowerAction *)action)->power = TDAD_CEC_UNKNOWN;
    return action;
}

bool tdad_cec_power_action_may_retry(const TdadCecAction *action)
{
    /* A kernel adapter loses its addresses when the TV drops hot plug, as many TVs do while they
     * turn on or off. */
    const bool lost_address = action->kind != TDAD_CEC_ACTION_OTHER &&
                              (tdad_cec_action_failed_with(action, TDAD_ERROR_NO_LOGICAL_ADDRESS) ||
                               tdad_cec_action_failed_with(action, TDAD_ERROR_NO_PHYSICAL_ADDRESS));

    return lost_address || tdad_cec_action_failed_with(action, TDAD_ERROR_TIMEOUT) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_NOT_ACKNOWLEDGED) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_DATA_NOT_ACKNOWLEDGED) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_ARBITRATION_LOST) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_LINE_DOWN);
}

/*
 * Reads the power status from the cached device state (cec/device/facts.h), which also includes a
 * reply that arrived after its request had timed out.
 */
static uint8_t read_power(const TdadCecPowerAction *self)
{
    const TdadCecAction *action = &self->parent;
    const TdadCecFact fact = tdad_cec_facts_get(tdad_cec_device_get_facts(action->device),
                                                action->target, TDAD_CEC_FACT_POWER);

    if (fact.state == TDAD_CEC_FACT_KNOWN &&
        fact.age < tdad_cec_action_now(action) - MAX(self->answered_at, action->began))
        return (uint8_t)fact.value;
    /* The cache does not hold the replies of the box's own addresses, so use the reply itself. */
    if (!action->error && action->reply.bytes[2] <= CEC_OP_POWER_STATUS_TO_STANDBY)
        return action->reply.bytes[2];
    return TDAD_CEC_UNKNOWN;
}

static void judge_answer(TdadCecAction *action)
{
    TdadCecPowerAction *self = (TdadCecPowerAction *)action;
    const TdadError outcome = action->error ? tdad_error_code(action->error) : TDAD_ERROR_FAILED;

    if (action->error && outcome != TDAD_ERROR_FEATURE_ABORTED &&
        !tdad_cec_power_action_may_retry(action)) {
        tdad_cec_action_end(action);
        return;
    }
    self->repeats = outcome == self->outcome ? self->repeats + 1 : 1;
    self->outcome = outcome;
    self->power = read_power(self);
    if (self->power == TDAD_CEC_UNKNOWN && outcome == TDAD_ERROR_TIMEOUT &&
        self->repeats >= QUESTIONS && tdad_cec_device_note_silence(action->device, action->target))
        self->power = CEC_OP_POWER_STATUS_STANDBY;
    if (self->power != TDAD_CEC_UNKNOWN)
        g_clear_error(&action->error);
    self->answered_at = tdad_cec_action_now(action);
    self->judge(action);
}

bool tdad_cec_power_action_fail_if_no_free_address(TdadCecAction *action)
{
    g_autofree char *problem = tdad_cec_addresses_describe_problem(action->owner->addresses);

    if (!problem || tdad_cec_action_has_address(action))
        return false;
    tdad_cec_action_fail(action, TDAD_ERROR_NO_LOGICAL_ADDRESS,
                         "%s has no logical address, so no device can reply to it; %s",
                         action->owner->context->name, problem);
    return true;
}

void tdad_cec_power_action_check(TdadCecAction *action, TdadCecStep judge)
{
    ((TdadCecPowerAction *)action)->judge = judge;
    tdad_cec_action_ask(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_GIVE_DEVICE_POWER_STATUS),
                        TDAD_CEC_REPLY_TIMEOUT, judge_answer);
}

bool tdad_cec_power_action_cannot_check(const TdadCecPowerAction *self)
{
    return self->outcome == TDAD_ERROR_FEATURE_ABORTED && self->repeats >= REFUSALS_MAX;
}

void tdad_cec_power_action_fail_refused(TdadCecAction *action)
{
    const TdadCecPowerAction *self = (TdadCecPowerAction *)action;
    const char *reason = tdad_cec_value_name(tdad_cec_abort_reasons, self->refusal_reason);

    tdad_cec_action_fail(action, TDAD_ERROR_FEATURE_ABORTED,
                         "%s answered %s with Feature Abort (%s), and has not reported that it is "
                         "%s; check its CEC settings",
                         tdad_cec_address_name(action->target),
                         tdad_cec_opcode_find(self->refused_opcode)->name,
                         reason ? reason : "no known reason",
                         action->kind == TDAD_CEC_ACTION_WAKE ? "on" : "in standby");
}

typedef struct {
    TdadCecPowerAction parent;
    unsigned questions;
} QueryAction;

static void query(TdadCecAction *action);

static void report_power(TdadCecAction *action)
{
    const QueryAction *self = (QueryAction *)action;

    action->outcome.power = self->parent.power;
    if (self->parent.power == TDAD_CEC_UNKNOWN && self->questions < QUESTIONS &&
        self->parent.outcome != TDAD_ERROR_NOT_ACKNOWLEDGED)
        tdad_cec_action_wait(action, TDAD_CEC_POWER_CHECK_INTERVAL, query);
    else
        tdad_cec_action_end(action);
}

static void query(TdadCecAction *action)
{
    ((QueryAction *)action)->questions++;
    tdad_cec_power_action_check(action, report_power);
}

void tdad_cec_query_power(TdadCecActions *self, TdadCecCaller caller, uint8_t address)
{
    tdad_cec_action_start(tdad_cec_power_action_new(self, caller, sizeof(QueryAction),
                                                    TDAD_CEC_ACTION_OTHER, address),
                          query);
}
