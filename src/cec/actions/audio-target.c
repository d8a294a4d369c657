/*
 * Chooses the device that a volume or mute action goes to. That is the amplifier while it is in
 * system audio mode, and otherwise the TV, unless only the amplifier is on. If one of the two is
 * absent, the other is chosen.
 */
#include "cec/actions/audio-action.h"
#include "cec/device/amplifier.h"
#include "cec/line/request.h"

#define AMPLIFIER CEC_LOG_ADDR_AUDIOSYSTEM

static TdadCecFact get_mode(const TdadCecAction *action)
{
    return tdad_cec_facts_get(tdad_cec_device_get_facts(action->device), AMPLIFIER,
                              TDAD_CEC_FACT_SYSTEM_AUDIO);
}

static void begin_with(TdadCecAction *action, uint8_t target)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)action;

    g_clear_error(&action->error);
    action->target = target;
    action->outcome = (TdadCecOutcome){.address = target};
    self->reached = self->refused = self->never_reports = self->may_lag = false;
    if (target == AMPLIFIER && tdad_cec_device_owns(action->device, target))
        self->begin_locally(action);
    else
        self->begin(action);
}

static void fail_without_effect(TdadCecAction *action)
{
    const TdadCecOutcome *status = &action->outcome;
    const char *name = tdad_cec_address_name(status->address);
    g_autofree char *volume = tdad_cec_audio_has_volume(status)
                                  ? g_strdup_printf("volume %u, ", status->volume)
                                  : g_strdup("that it is ");

    if (((TdadCecAudioAction *)action)->refused)
        tdad_cec_action_fail(action, TDAD_ERROR_FEATURE_ABORTED,
                             "%s answered the key with Feature Abort; check its CEC settings",
                             name);
    else
        tdad_cec_action_fail(action, TDAD_ERROR_NO_EFFECT,
                             "%s acknowledged the key but still reports %s%s; check that it is on, "
                             "and whether it has a volume limit",
                             name, volume, status->muted ? "muted" : "not muted");
}

static void choose(TdadCecAction *action, uint8_t target)
{
    const TdadCecAudioAction *self = (TdadCecAudioAction *)action;

    if (self->reconsidering && (target == action->outcome.address || self->absent & 1u << target))
        fail_without_effect(action);
    else
        begin_with(action, target);
}

/*
 * Handles a failed query to the amplifier, and returns true. If the amplifier is absent, the action
 * goes on with the TV; any other failure ends the action. A timeout or a Feature Abort does not
 * count as a failure here: for those, and for a reply, this does nothing and returns false.
 */
static bool handle_failed_question(TdadCecAction *action)
{
    if (!action->error || tdad_cec_action_failed_with(action, TDAD_ERROR_FEATURE_ABORTED) ||
        tdad_cec_action_failed_with(action, TDAD_ERROR_TIMEOUT))
        return false;
    if (tdad_cec_action_failed_with(action, TDAD_ERROR_NOT_ACKNOWLEDGED)) {
        ((TdadCecAudioAction *)action)->absent |= 1u << AMPLIFIER;
        choose(action, CEC_LOG_ADDR_TV);
    } else {
        tdad_cec_action_end(action);
    }
    return true;
}

static void on_power(TdadCecAction *action)
{
    if (!handle_failed_question(action))
        choose(action, !action->error && tdad_cec_power_is_off(action->reply.bytes[2])
                           ? CEC_LOG_ADDR_TV
                           : AMPLIFIER);
}

static void on_tv_power(TdadCecAction *action)
{
    const bool off = !action->error && tdad_cec_power_is_off(action->reply.bytes[2]);

    action->target = AMPLIFIER;
    if (off)
        tdad_cec_action_ask(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_GIVE_DEVICE_POWER_STATUS),
                            TDAD_CEC_REPLY_TIMEOUT, on_power);
    else
        choose(action, CEC_LOG_ADDR_TV);
}

/*
 * Chooses the target while system audio mode is off. That is normally the TV, but an amplifier
 * still plays sound from its other inputs while the TV is off.
 */
static void choose_outside_mode(TdadCecAction *action)
{
    TdadCecFacts *facts = tdad_cec_device_get_facts(action->device);

    action->target = CEC_LOG_ADDR_TV;
    if (tdad_cec_facts_get_last_power(facts, AMPLIFIER) == CEC_OP_POWER_STATUS_ON &&
        tdad_cec_power_is_off(tdad_cec_facts_get_last_power(facts, CEC_LOG_ADDR_TV)))
        tdad_cec_action_ask(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_GIVE_DEVICE_POWER_STATUS),
                            TDAD_CEC_REPLY_TIMEOUT, on_tv_power);
    else
        choose(action, CEC_LOG_ADDR_TV);
}

/*
 * If an amplifier does not report its system audio mode, it is assumed to play the sound whenever
 * it is on.
 */
static void choose_by_power(TdadCecAction *action)
{
    if (get_mode(action).value == CEC_OP_SYS_AUD_STATUS_OFF)
        choose_outside_mode(action);
    else
        tdad_cec_action_ask(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_GIVE_DEVICE_POWER_STATUS),
                            TDAD_CEC_REPLY_TIMEOUT, on_power);
}

static void on_mode(TdadCecAction *action)
{
    if (handle_failed_question(action))
        return;
    if (action->error)
        action->owner->sound.skip_mode_until = tdad_cec_action_now(action) + TDAD_CEC_SKIP_TIME;
    /*
     * After a failed command, the amplifier's power status is checked too, because some amplifiers
     * still report system audio mode in standby.
     */
    if (!action->error && action->reply.bytes[2] == CEC_OP_SYS_AUD_STATUS_ON &&
        !((TdadCecAudioAction *)action)->reconsidering)
        choose(action, AMPLIFIER);
    else
        choose_by_power(action);
}

static void find_target(TdadCecAction *action)
{
    const TdadCecAudioAction *self = (TdadCecAudioAction *)action;
    const TdadCecFact mode = get_mode(action);
    const bool trusted = mode.state == TDAD_CEC_FACT_KNOWN && !self->reconsidering;
    const bool present =
        tdad_cec_neighbours_get(tdad_cec_device_get_neighbours(action->device), AMPLIFIER)->present;

    action->target = AMPLIFIER;

    TdadCecMessage question = *TDAD_CEC_TO_TARGET(action, CEC_MSG_GIVE_SYSTEM_AUDIO_MODE_STATUS);

    question.retry_once = !present;
    if (tdad_cec_device_owns(action->device, AMPLIFIER))
        choose(action, tdad_cec_amplifier_get_status(action->device)->system_audio
                           ? AMPLIFIER
                           : CEC_LOG_ADDR_TV);
    else if (trusted && mode.value)
        choose(action, AMPLIFIER);
    else if (trusted)
        choose_outside_mode(action);
    else if (present && tdad_cec_action_now(action) < action->owner->sound.skip_mode_until)
        choose_by_power(action);
    else
        tdad_cec_action_ask(action, &question, TDAD_CEC_REPLY_TIMEOUT, on_mode);
}

void tdad_cec_audio_handle_error(TdadCecAction *action)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)action;
    const uint8_t other = action->target == AMPLIFIER ? CEC_LOG_ADDR_TV : AMPLIFIER;

    if (!tdad_cec_action_failed_with(action, TDAD_ERROR_NOT_ACKNOWLEDGED) || self->reached ||
        self->absent & 1u << other) {
        tdad_cec_action_end(action);
        return;
    }
    self->absent |= (uint16_t)(1u << action->target);
    begin_with(action, other);
}

void tdad_cec_audio_handle_no_effect(TdadCecAction *action)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)action;

    if (self->reconsidering || self->absent) {
        fail_without_effect(action);
        return;
    }
    self->reconsidering = true;
    find_target(action);
}

void tdad_cec_audio_end_locally(TdadCecAction *action)
{
    const TdadCecAmplifierStatus *status = tdad_cec_amplifier_get_status(action->device);

    action->outcome.audio_known = true;
    action->outcome.volume = status->volume;
    action->outcome.muted = status->muted;
    tdad_cec_action_end(action);
}

/*
 * Audio actions run one at a time. Otherwise each would take the other's effect for its own, and
 * two mute toggles would cancel out.
 */
static void wait_for_turn(TdadCecAction *action)
{
    tdad_cec_action_take_turn(action, find_target);
}

TdadCecAudioAction *tdad_cec_audio_new(TdadCecActions *owner, TdadCecCaller caller, size_t size,
                                       TdadCecStep begin, TdadCecStep begin_locally)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)tdad_cec_action_new(
        owner, caller, size, TDAD_CEC_ACTION_AUDIO, AMPLIFIER);

    self->begin = begin;
    self->begin_locally = begin_locally;
    return self;
}

void tdad_cec_audio_start(TdadCecAudioAction *self)
{
    tdad_cec_action_start(&self->parent, wait_for_turn);
}
