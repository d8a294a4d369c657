/* The actions that read and change the amplifier's system audio mode. */
#include "cec/actions/action.h"
#include "cec/device/amplifier.h"
#include "cec/line/request.h"

/* An amplifier that the request wakes may miss it, or need seconds before it changes its mode. */
#define ATTEMPTS 4
#define RETRY_INTERVAL (2 * TDAD_SEC)

typedef struct {
    TdadCecAction parent;
    bool on;
    unsigned attempts;
    unsigned refusals;
} ModeAction;

static bool is_local(const TdadCecAction *action)
{
    return tdad_cec_device_owns(action->device, action->target);
}

/*
 * True if the last request got a reply, no reply or a Feature Abort. None of these ends the action
 * by itself.
 */
static bool may_continue(const TdadCecAction *action)
{
    return !action->error || tdad_cec_action_failed_with(action, TDAD_ERROR_TIMEOUT) ||
           tdad_cec_action_failed_with(action, TDAD_ERROR_FEATURE_ABORTED);
}

static void ask_mode(TdadCecAction *action, TdadCecStep next)
{
    tdad_cec_action_ask(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_GIVE_SYSTEM_AUDIO_MODE_STATUS),
                        TDAD_CEC_REPLY_TIMEOUT, next);
}

static void report_mode(TdadCecAction *action)
{
    if (may_continue(action))
        g_clear_error(&action->error);
    action->outcome.system_audio = tdad_cec_device_get_system_audio(action->device);
    tdad_cec_action_end(action);
}

static void query(TdadCecAction *action)
{
    if (is_local(action))
        report_mode(action);
    else
        ask_mode(action, report_mode);
}

void tdad_cec_query_system_audio(TdadCecActions *self, TdadCecCaller caller)
{
    tdad_cec_action_start(tdad_cec_action_new(self, caller, sizeof(TdadCecAction),
                                              TDAD_CEC_ACTION_AUDIO, CEC_LOG_ADDR_AUDIOSYSTEM),
                          query);
}

/*
 * Returns the amplifier's cached system audio mode. Sending the request marks the cached mode as
 * stale, so a known mode was reported after the request.
 */
static TdadCecFact get_mode(const TdadCecAction *action)
{
    return tdad_cec_facts_get(tdad_cec_device_get_facts(action->device), action->target,
                              TDAD_CEC_FACT_SYSTEM_AUDIO);
}

static bool end_if_done(TdadCecAction *action)
{
    const TdadCecFact mode = get_mode(action);

    if (mode.state != TDAD_CEC_FACT_KNOWN || mode.value != ((ModeAction *)action)->on)
        return false;
    g_clear_error(&action->error);
    tdad_cec_action_end(action);
    return true;
}

static void send_request(TdadCecAction *action);

static void retry(TdadCecAction *action)
{
    const ModeAction *self = (ModeAction *)action;
    const char *wanted = self->on ? "on" : "off";

    if (end_if_done(action))
        return;
    if (self->refusals > 1)
        tdad_cec_action_fail(
            action, TDAD_ERROR_FEATURE_ABORTED,
            "the amplifier refuses to turn system audio %s; check its CEC settings", wanted);
    else if (self->attempts < ATTEMPTS)
        send_request(action);
    else if (get_mode(action).state == TDAD_CEC_FACT_KNOWN)
        tdad_cec_action_fail(action, TDAD_ERROR_NO_EFFECT,
                             "the amplifier was asked %u times to turn system audio %s, and has "
                             "not; check its CEC settings",
                             self->attempts, wanted);
    else
        tdad_cec_action_fail(action, TDAD_ERROR_TIMEOUT,
                             "the amplifier acknowledged the request but has not reported that "
                             "system audio is %s; check its CEC settings",
                             wanted);
}

static void on_mode_read(TdadCecAction *action)
{
    if (!end_if_done(action))
        tdad_cec_action_wait(action, RETRY_INTERVAL, retry);
}

static void on_answered(TdadCecAction *action)
{
    ModeAction *self = (ModeAction *)action;

    self->refusals += tdad_cec_action_failed_with(action, TDAD_ERROR_FEATURE_ABORTED);
    if (!may_continue(action) && self->attempts == 1)
        tdad_cec_action_end(action);
    else if (!end_if_done(action))
        ask_mode(action, on_mode_read);
}

/*
 * The request names the source whose sound the amplifier is to play, and switches the amplifier's
 * input. This returns the source that the TV is known to show, or else the box.
 */
static uint16_t choose_source(const TdadCecAction *action)
{
    const TdadCecFact path = tdad_cec_facts_get(tdad_cec_device_get_facts(action->device),
                                                TDAD_CEC_ROOM, TDAD_CEC_FACT_ACTIVE_PATH);

    if (path.value != CEC_PHYS_ADDR_INVALID)
        return path.value;
    return tdad_cec_addresses_get_physical(action->owner->addresses);
}

static void send_request(TdadCecAction *action)
{
    ModeAction *self = (ModeAction *)action;
    const uint16_t source = choose_source(action);
    TdadCecMessage request =
        *TDAD_CEC_TO_TARGET(action, CEC_MSG_SYSTEM_AUDIO_MODE_REQUEST, TDAD_CEC_PHYSICAL(source));

    if (is_local(action)) {
        tdad_cec_amplifier_set_system_audio(action->device, action->peer, self->on);
        tdad_cec_action_end(action);
        return;
    }
    /* Without its operand, the request turns the mode off. */
    if (!self->on)
        request.length = 2;
    self->attempts++;
    tdad_cec_action_ask(action, &request, TDAD_CEC_REPLY_TIMEOUT, on_answered);
}

static void wait_for_turn(TdadCecAction *action)
{
    tdad_cec_action_take_turn(action, send_request);
}

void tdad_cec_set_system_audio(TdadCecActions *self, TdadCecCaller caller, bool on)
{
    TdadCecAction *action = tdad_cec_action_new(self, caller, sizeof(ModeAction),
                                                TDAD_CEC_ACTION_AUDIO, CEC_LOG_ADDR_AUDIOSYSTEM);

    ((ModeAction *)action)->on = on;
    tdad_cec_action_start(action, wait_for_turn);
}
