/* The action that puts a device in standby, and polls its power status to see whether it obeys. */
#include "cec/actions/power.h"

/*
 * How long to wait for standby after a device has answered Standby with Feature Abort. Some devices
 * refuse the message and then obey it anyway.
 */
#define WAIT_AFTER_REFUSAL (5 * TDAD_SEC)

typedef struct {
    TdadCecPowerAction parent;
    bool tv_may_be_absent;     /* Standby was broadcast, and the TV has not acknowledged since */
    bool had_physical_address; /* the box had one when Standby was sent */
} StandbyAction;

static void check(TdadCecAction *action);

/*
 * True if the box has lost its physical address since Standby was sent. Many TVs and AV receivers
 * drop hot plug in standby. The device cannot be asked after that, but it has evidently obeyed.
 */
static bool has_dropped_hotplug(const TdadCecAction *action)
{
    return ((const StandbyAction *)action)->had_physical_address &&
           (action->target == CEC_LOG_ADDR_TV || action->target == CEC_LOG_ADDR_AUDIOSYSTEM) &&
           tdad_cec_bus_get_state(action->owner->bus) == TDAD_STATE_READY &&
           tdad_cec_addresses_get_physical(action->owner->addresses) == CEC_PHYS_ADDR_INVALID;
}

static void succeed(TdadCecAction *action)
{
    if (action->target == CEC_LOG_ADDR_TV)
        tdad_cec_routing_confirm_standby(action->device);
    g_clear_error(&action->error);
    tdad_cec_action_end(action);
}

static void fail(TdadCecAction *action)
{
    const TdadCecPowerAction *self = (TdadCecPowerAction *)action;
    const bool silent_tv = action->target == CEC_LOG_ADDR_TV && self->outcome == TDAD_ERROR_TIMEOUT;

    if (self->refused_at)
        tdad_cec_power_action_fail_refused(action);
    else if (self->power == TDAD_CEC_UNKNOWN)
        tdad_cec_action_fail(
            action, TDAD_ERROR_TIMEOUT,
            "%s acknowledged the message but has not reported that it is in standby; %s",
            tdad_cec_address_name(action->target),
            silent_tv ? "if it answers nothing while it is off, set TvSilentInStandby=yes"
                      : "ask for its power status later");
    else
        tdad_cec_action_fail(action, TDAD_ERROR_NO_EFFECT,
                             "%s acknowledged Standby but is still on; "
                             "allow it to be switched off over CEC in its settings",
                             tdad_cec_address_name(action->target));
}

static void judge(TdadCecAction *action)
{
    StandbyAction *self = (StandbyAction *)action;
    TdadCecPowerAction *evidence = &self->parent;
    const bool acknowledged = evidence->outcome != TDAD_ERROR_NOT_ACKNOWLEDGED;
    const bool gone = !acknowledged && evidence->repeats > 1;

    self->tv_may_be_absent &= !acknowledged;
    if (gone && self->tv_may_be_absent &&
        !tdad_cec_device_owns(action->device, CEC_LOG_ADDR_AUDIOSYSTEM)) {
        /* There is no TV, so check whether the AV receiver has obeyed the broadcast. */
        tdad_cec_routing_confirm_standby(action->device);
        self->tv_may_be_absent = false;
        action->target = CEC_LOG_ADDR_AUDIOSYSTEM;
        check(action);
    } else if (tdad_cec_power_is_off(evidence->power) || gone || has_dropped_hotplug(action) ||
               (tdad_cec_power_action_cannot_check(evidence) && !evidence->refused_at)) {
        succeed(action);
    } else if (tdad_cec_action_age(action) >= TDAD_CEC_UNCHANGED_STATUS_TIMEOUT ||
               (evidence->refused_at &&
                tdad_cec_action_now(action) - evidence->refused_at >= WAIT_AFTER_REFUSAL)) {
        fail(action);
    } else {
        tdad_cec_action_wait(action, TDAD_CEC_POWER_CHECK_INTERVAL, check);
    }
}

static void check(TdadCecAction *action)
{
    if (has_dropped_hotplug(action))
        succeed(action);
    else
        tdad_cec_power_action_check(action, judge);
}

static void on_sent(TdadCecAction *action)
{
    if (action->target == CEC_LOG_ADDR_BROADCAST) {
        action->target = CEC_LOG_ADDR_TV;
        ((StandbyAction *)action)->tv_may_be_absent = true;
    }
    if (action->error || tdad_cec_device_owns(action->device, action->target))
        tdad_cec_action_end(action);
    else if (tdad_cec_action_has_address(action) || has_dropped_hotplug(action))
        check(action);
    else if (!tdad_cec_power_action_fail_if_no_free_address(action))
        tdad_cec_action_fail(action, TDAD_ERROR_NO_LOGICAL_ADDRESS,
                             "Standby was sent, but %s has no logical address and cannot check the "
                             "result; check the cable, or set PhysicalAddress",
                             action->owner->context->name);
}

static void send_standby(TdadCecAction *action)
{
    ((StandbyAction *)action)->had_physical_address =
        tdad_cec_addresses_get_physical(action->owner->addresses) != CEC_PHYS_ADDR_INVALID;
    tdad_cec_action_command(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_STANDBY), on_sent);
}

void tdad_cec_standby(TdadCecActions *self, TdadCecCaller caller, uint8_t address)
{
    tdad_cec_action_start(tdad_cec_power_action_new(self, caller, sizeof(StandbyAction),
                                                    TDAD_CEC_ACTION_STANDBY, address),
                          send_standby);
}
