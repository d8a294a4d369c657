/*
 * The volume and mute actions. They go to the amplifier, or to the TV if there is none, and are
 * checked against that device's audio status.
 */
#include "cec/actions/action.h"
#include "cec/line/request.h"

#define MUTE_BIT 0x80

/* The status is read up to this many times, since an amplifier may briefly report the old one. */
#define CHECKS 4
#define CHECK_INTERVAL (250 * TDAD_MSEC)

typedef enum {
    QUERY,
    VOLUME_UP,
    VOLUME_DOWN,
    MUTE,
    UNMUTE,
    TOGGLE_MUTE,
} Job;

typedef struct {
    TdadCecAction parent;
    Job job;
    uint32_t taps;
    unsigned checks;
    TdadCecOutcome before;
} AudioAction;

static void ask_status(TdadCecAction *action, TdadCecStep next)
{
    tdad_cec_action_ask(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_GIVE_AUDIO_STATUS),
                        TDAD_CEC_REPLY_TIMEOUT, next);
}

/*
 * Stores the reply to Give Audio Status in the outcome. Most TVs refuse or ignore that message,
 * which is not an error. Returns false after any other failure.
 */
static bool store_status(TdadCecAction *action)
{
    action->outcome = (TdadCecOutcome){
        .address = action->target,
        .audio_known = !action->error,
        .volume = action->reply.bytes[2] & (uint8_t)~MUTE_BIT,
        .muted = action->reply.bytes[2] & MUTE_BIT,
    };
    if (tdad_cec_action_failed_with(action, TDAD_ERROR_FEATURE_ABORTED) ||
        tdad_cec_action_failed_with(action, TDAD_ERROR_TIMEOUT))
        g_clear_error(&action->error);
    return !action->error;
}

static bool has_worked(const AudioAction *self)
{
    const TdadCecOutcome *now = &self->parent.outcome;

    if (self->job != VOLUME_UP && self->job != VOLUME_DOWN)
        return now->muted != self->before.muted;
    return now->volume != self->before.volume || now->muted != self->before.muted ||
           now->volume >=
               (self->job == VOLUME_UP ? TDAD_CEC_VOLUME_MAX : TDAD_CEC_VOLUME_MAX + 1) ||
           (self->job == VOLUME_DOWN && now->volume == 0);
}

static void check(TdadCecAction *action);

static void on_status_checked(TdadCecAction *action)
{
    AudioAction *self = (AudioAction *)action;

    if (!store_status(action) || !action->outcome.audio_known || has_worked(self))
        tdad_cec_action_end(action);
    else if (++self->checks < CHECKS)
        tdad_cec_action_wait(action, CHECK_INTERVAL, check);
    else
        tdad_cec_action_fail(
            action, TDAD_ERROR_NO_EFFECT,
            "%s acknowledged the key but still reports volume %u, %s; check that it is on",
            tdad_cec_address_name(action->target), action->outcome.volume,
            action->outcome.muted ? "muted" : "not muted");
}

static void check(TdadCecAction *action)
{
    ask_status(action, on_status_checked);
}

static void tap(TdadCecAction *action);

static void release(TdadCecAction *action)
{
    if (action->error)
        tdad_cec_action_end(action);
    else
        tdad_cec_action_send(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_RELEASED),
                             tap);
}

static uint8_t choose_key(const AudioAction *self)
{
    static const uint8_t keys[] = {
        [VOLUME_UP] = CEC_OP_UI_CMD_VOLUME_UP, [VOLUME_DOWN] = CEC_OP_UI_CMD_VOLUME_DOWN,
        [MUTE] = CEC_OP_UI_CMD_MUTE_FUNCTION,  [UNMUTE] = CEC_OP_UI_CMD_RESTORE_VOLUME_FUNCTION,
        [TOGGLE_MUTE] = CEC_OP_UI_CMD_MUTE,
    };

    /* Every device supports the Mute toggle, but it is safe only if the current state is known. */
    if (self->before.audio_known && (self->job == MUTE || self->job == UNMUTE))
        return CEC_OP_UI_CMD_MUTE;
    return keys[self->job];
}

static void tap(TdadCecAction *action)
{
    AudioAction *self = (AudioAction *)action;

    if (!action->error && self->taps > 0) {
        self->taps--;
        tdad_cec_action_command(
            action, TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_PRESSED, choose_key(self)),
            release);
    } else if (!action->error && self->before.audio_known) {
        check(action);
    } else {
        tdad_cec_action_end_turn(action);
        tdad_cec_action_await_refusal(action);
    }
}

static void begin(TdadCecAction *action)
{
    AudioAction *self = (AudioAction *)action;

    if (action->target != CEC_LOG_ADDR_TV &&
        tdad_cec_action_failed_with(action, TDAD_ERROR_NOT_ACKNOWLEDGED)) {
        action->target = CEC_LOG_ADDR_TV;
        ask_status(action, begin);
        return;
    }

    const bool reached = store_status(action);

    self->before = action->outcome;
    if (!reached || self->job == QUERY ||
        (self->before.audio_known && self->job == (self->before.muted ? MUTE : UNMUTE)))
        tdad_cec_action_end(action);
    else
        tap(action);
}

/*
 * Asks the amplifier first, because the table of devices may be out of date. If nothing
 * acknowledges the message, the next step turns to the TV.
 */
static void find_device(TdadCecAction *action)
{
    if (tdad_cec_device_owns(action->device, action->target))
        action->target = CEC_LOG_ADDR_TV;
    ask_status(action, begin);
}

/*
 * Audio actions run one at a time, or each would see the other's effect and two mutes would cancel.
 */
static void wait_for_turn(TdadCecAction *action)
{
    tdad_cec_action_take_turn(action, find_device);
}

static AudioAction *audio_action_new(TdadCecActions *owner, TdadCecCaller caller, Job job)
{
    AudioAction *self = (AudioAction *)tdad_cec_action_new(
        owner, caller, sizeof(AudioAction), TDAD_CEC_ACTION_AUDIO, CEC_LOG_ADDR_AUDIOSYSTEM);

    self->job = job;
    self->taps = 1;
    return self;
}

void tdad_cec_query_audio(TdadCecActions *self, TdadCecCaller caller)
{
    tdad_cec_action_start(&audio_action_new(self, caller, QUERY)->parent, wait_for_turn);
}

void tdad_cec_change_volume(TdadCecActions *self, TdadCecCaller caller, int32_t steps)
{
    AudioAction *action = audio_action_new(self, caller, steps > 0 ? VOLUME_UP : VOLUME_DOWN);

    if (steps == 0 || steps > TDAD_CEC_VOLUME_STEPS_MAX || steps < -TDAD_CEC_VOLUME_STEPS_MAX) {
        tdad_cec_action_fail(&action->parent, TDAD_ERROR_INVALID_ARGUMENT,
                             "the volume changes by 1 to %d steps, up or down, and not by %d",
                             TDAD_CEC_VOLUME_STEPS_MAX, steps);
        return;
    }
    action->taps = (uint32_t)ABS(steps);
    tdad_cec_action_start(&action->parent, wait_for_turn);
}

void tdad_cec_set_mute(TdadCecActions *self, TdadCecCaller caller, bool muted)
{
    tdad_cec_action_start(&audio_action_new(self, caller, muted ? MUTE : UNMUTE)->parent,
                          wait_for_turn);
}

void tdad_cec_toggle_mute(TdadCecActions *self, TdadCecCaller caller)
{
    tdad_cec_action_start(&audio_action_new(self, caller, TOGGLE_MUTE)->parent, wait_for_turn);
}
