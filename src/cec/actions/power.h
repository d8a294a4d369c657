/* Code shared by the actions that wake a device, put it in standby or ask for its power status. */
#pragma once

#include "cec/actions/action.h"

#define TDAD_CEC_POWER_CHECK_INTERVAL (500 * TDAD_MSEC)

/* How long a device may keep reporting its old status. TVs do so for seconds while they start. */
#define TDAD_CEC_UNCHANGED_STATUS_TIMEOUT (10 * TDAD_SEC)

/*
 * The state common to these actions, which records how the device has responded so far. It is the
 * first member of each action's structure.
 */
typedef struct {
    TdadCecAction parent;
    uint8_t power;       /* the status in the last reply, or TDAD_CEC_UNKNOWN */
    TdadError outcome;   /* the last question's error, or TDAD_ERROR_FAILED if it had a reply */
    unsigned repeats;    /* how many questions in a row have had the same outcome */
    int64_t answered_at; /* when the last question ended */
    TdadCecStep judge;

    /* The device's last Feature Abort of the action's current command. */
    int64_t refused_at; /* 0 if there has been none */
    uint8_t refused_opcode;
    uint8_t refusal_reason;
} TdadCecPowerAction;

/* Like tdad_cec_action_new(), for an action that records refusals instead of ending on one. */
TdadCecAction *tdad_cec_power_action_new(TdadCecActions *owner, TdadCecCaller caller, size_t size,
                                         TdadCecActionKind kind, uint8_t target);

/*
 * Asks the target for its power status, records the response and runs `judge`. If the request fails
 * because of a problem in the box itself, the action ends instead.
 */
void tdad_cec_power_action_check(TdadCecAction *action, TdadCecStep judge);

/* True if the device keeps refusing to give its power status, so that it cannot be checked. */
bool tdad_cec_power_action_cannot_check(const TdadCecPowerAction *self);

/* True for the errors that are normal while a device changes its power state. */
bool tdad_cec_power_action_may_retry(const TdadCecAction *action);

/* Ends the action with the recorded refusal. */
void tdad_cec_power_action_fail_refused(TdadCecAction *action);

/* If other devices hold every address that the box could use, ends the action and returns true. */
bool tdad_cec_power_action_fail_if_no_free_address(TdadCecAction *action);

static inline int64_t tdad_cec_action_age(const TdadCecAction *action)
{
    return tdad_cec_action_now(action) - action->began;
}
