/* Sends the commands of a volume or mute action, and reads the audio status that follows them. */
#include "cec/actions/audio-action.h"
#include "cec/line/request.h"

#define MUTE_BIT 0x80

/* The shortest time between repeats of a held key that CEC allows. */
#define REPEAT_INTERVAL (200 * TDAD_MSEC)

/* How long to wait for a report that the device sends by itself, before asking for one. */
#define REPORT_TIME (300 * TDAD_MSEC)

#define READING_INTERVAL (250 * TDAD_MSEC)

enum {
    /* A status that has not changed is read this many more times, as a device may be slow. */
    LAGGING_READINGS = 3,
    FAILED_READINGS_MAX = 4,
    READINGS_MAX = 16,
};

static void store_status(TdadCecAction *action, const TdadCecMessage *report)
{
    action->outcome.audio_known = true;
    action->outcome.volume = report->bytes[2] & (uint8_t)~MUTE_BIT;
    action->outcome.muted = report->bytes[2] & MUTE_BIT;
}

static bool has_all_reports(const TdadCecAudioAction *self)
{
    /*
     * For a held key, a device sends either one report after its release, or one for each repeat.
     */
    return self->reports >= self->presses || (self->hold && self->reports == 1);
}

/*
 * Records the target's Feature Abort messages and unsolicited audio status reports. If the target
 * has not answered Give Audio Status, a report may be the late answer, so that report is not
 * counted.
 */
static void on_message(TdadCecAction *action, const TdadCecMessage *message)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)action;

    if (tdad_cec_initiator(message) != self->parent.outcome.address)
        return;
    if (tdad_cec_has_opcode(message, CEC_MSG_FEATURE_ABORT) && message->bytes[2] == self->opcode) {
        self->refused = true;
    } else if (tdad_cec_has_opcode(message, CEC_MSG_REPORT_AUDIO_STATUS) && !self->readings &&
               self->before.audio_known) {
        store_status(&self->parent, message);
        self->reports++;
    }
    if (self->listening && (self->refused || (self->is_expected && has_all_reports(self))))
        tdad_cec_action_skip_wait(&self->parent);
}

/*
 * Releases a key that is still down when the action ends. If the client has left,
 * cec/line/key-watch.c sends the release instead.
 */
static void clean_up(TdadCecAction *action)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)action;

    if (self->key_down && !(action->peer && tdad_peer_is_gone(action->peer)))
        tdad_cec_device_send(action->device,
                             TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_RELEASED));
}

static void begin_command(TdadCecAudioAction *self, uint8_t opcode, unsigned presses, bool hold,
                          TdadCecStep next)
{
    self->parent.on_message = on_message;
    self->parent.cleanup = clean_up;
    self->before = self->parent.outcome;
    self->opcode = opcode;
    self->refused = self->listening = false;
    self->reports = self->readings = 0;
    self->presses = self->presses_left = presses;
    self->hold = hold;
    self->then = next;
}

static void on_read(TdadCecAction *action)
{
    action->outcome.audio_known = false;
    if (!action->error)
        store_status(action, &action->reply);
    if (tdad_cec_action_failed_with(action, TDAD_ERROR_FEATURE_ABORTED) ||
        tdad_cec_action_failed_with(action, TDAD_ERROR_TIMEOUT))
        g_clear_error(&action->error);
    if (action->error)
        tdad_cec_audio_handle_error(action);
    else
        ((TdadCecAudioAction *)action)->after_reading(action);
}

void tdad_cec_audio_read(TdadCecAudioAction *self, TdadCecStep next)
{
    self->after_reading = next;
    self->readings++;
    tdad_cec_action_ask(&self->parent, TDAD_CEC_TO_TARGET(&self->parent, CEC_MSG_GIVE_AUDIO_STATUS),
                        TDAD_CEC_REPLY_TIMEOUT, on_read);
}

static void send_press(TdadCecAction *action);

static void on_command_sent(TdadCecAction *action)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)action;

    self->reached |= !action->error;
    if (action->error)
        tdad_cec_audio_handle_error(action);
    else if (self->presses_left && !self->refused)
        send_press(action);
    else
        self->then(action);
}

static void send_release(TdadCecAction *action)
{
    ((TdadCecAudioAction *)action)->key_down = false;
    tdad_cec_action_send(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_RELEASED),
                         on_command_sent);
}

static void on_pressed(TdadCecAction *action)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)action;

    if (action->error) {
        tdad_cec_audio_handle_error(action);
        return;
    }
    self->reached = self->key_down = true;
    if (self->hold && self->presses_left && !self->refused)
        tdad_cec_action_wait(
            action, self->pressed_at + REPEAT_INTERVAL - tdad_cec_action_now(action), send_press);
    else
        send_release(action);
}

static void send_press(TdadCecAction *action)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)action;

    self->presses_left--;
    self->pressed_at = tdad_cec_action_now(action);
    tdad_cec_action_send(
        action, TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_PRESSED, self->key), on_pressed);
}

void tdad_cec_audio_press(TdadCecAudioAction *self, uint8_t key, unsigned count, bool hold,
                          TdadCecStep next)
{
    begin_command(self, CEC_MSG_USER_CONTROL_PRESSED, count, hold, next);
    self->key = key;
    send_press(&self->parent);
}

void tdad_cec_audio_send_level(TdadCecAudioAction *self, uint8_t level, TdadCecStep next)
{
    begin_command(self, CEC_MSG_SET_AUDIO_VOLUME_LEVEL, 1, false, next);
    self->presses_left = 0;
    tdad_cec_action_send(&self->parent,
                         TDAD_CEC_TO_TARGET(&self->parent, CEC_MSG_SET_AUDIO_VOLUME_LEVEL, level),
                         on_command_sent);
}

static bool is_same(const TdadCecOutcome *a, const TdadCecOutcome *b)
{
    return a->audio_known == b->audio_known && a->volume == b->volume && a->muted == b->muted;
}

static void read_again(TdadCecAction *action);

static void on_checked(TdadCecAction *action)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)action;
    const TdadCecOutcome *status = &action->outcome;
    const bool failed = !status->audio_known ||
                        (!tdad_cec_audio_has_volume(status) && self->key != CEC_OP_UI_CMD_MUTE);
    const bool may_lag = self->may_lag || is_same(status, &self->before);

    if (failed) {
        self->failed_readings++;
    } else {
        self->same_readings = is_same(status, &self->previous) ? self->same_readings + 1 : 0;
        self->previous = *status;
    }
    if ((!failed && self->is_expected(self)) ||
        self->same_readings >= (may_lag ? LAGGING_READINGS : 1) ||
        self->failed_readings >= FAILED_READINGS_MAX || self->readings >= READINGS_MAX)
        self->then(action);
    else
        tdad_cec_action_wait(action, READING_INTERVAL, read_again);
}

static void read_again(TdadCecAction *action)
{
    tdad_cec_audio_read((TdadCecAudioAction *)action, on_checked);
}

static void use_report(TdadCecAction *action)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)action;

    self->listening = false;
    self->never_reports = !self->reports && self->opcode == CEC_MSG_USER_CONTROL_PRESSED;
    if (has_all_reports(self) && self->is_expected(self))
        self->then(action);
    else
        read_again(action);
}

void tdad_cec_audio_check(TdadCecAudioAction *self,
                          bool (*is_expected)(const TdadCecAudioAction *self), TdadCecStep next)
{
    self->is_expected = is_expected;
    self->then = next;
    self->same_readings = self->failed_readings = self->readings = 0;
    self->previous = (TdadCecOutcome){0};
    self->listening = !has_all_reports(self) && !self->never_reports && !self->refused;
    tdad_cec_action_wait(&self->parent, self->listening ? REPORT_TIME : 0, use_report);
}

void tdad_cec_audio_await_refusal(TdadCecAudioAction *self, TdadCecStep next)
{
    self->is_expected = NULL;
    self->listening = true;
    tdad_cec_action_wait(&self->parent, self->refused ? 0 : TDAD_CEC_REFUSAL_TIME, next);
}

static void end_unless_refused(TdadCecAction *action)
{
    TdadCecAudioAction *self = (TdadCecAudioAction *)action;

    self->listening = false;
    if (self->refused)
        tdad_cec_audio_handle_no_effect(action);
    else
        tdad_cec_action_end(action);
}

void tdad_cec_audio_end_unchecked(TdadCecAction *action)
{
    tdad_cec_action_end_turn(action);
    /* Other actions may run from here on, so this action must not change its target any more. */
    ((TdadCecAudioAction *)action)->reconsidering = true;
    tdad_cec_audio_await_refusal((TdadCecAudioAction *)action, end_unless_refused);
}
