/*
 * The action that sets the volume to a level. It tries Set Audio Volume Level first. If that does
 * not work, it taps (presses and releases) a volume key several times, reads the volume, and
 * repeats. Each such series is a round. It ends at the highest level that the device's steps allow
 * without being louder than was asked.
 */
#include "cec/actions/audio-action.h"
#include "cec/device/amplifier.h"

enum {
    /* A device may round the requested level down by this much, to a level that it supports. */
    ROUNDING_MAX = 2,
    MEASURING_TAPS = 2,
    TAPS_MAX = 16, /* in one round */
    /* After this many turns from volume-up to volume-down, a volume that is still too low makes the
     * action fail. */
    REVERSALS_MAX = 2,
    STILL_ROUNDS_MAX = 2,
    ROUNDS_MAX = 120,
};

typedef struct {
    int32_t taps;         /* the taps so far */
    int32_t tap_distance; /* the total volume change from those taps, up or down */
    int32_t round_taps;   /* the taps of the current round; negative for the volume-down key */
    unsigned rounds;
    unsigned still_rounds; /* the latest rounds in a row that did not change the volume */
    unsigned reversals;
    /* A confirmation is an extra reading of the volume, before the action ends or changes
     * direction. These count how many are needed, and how many have been made. */
    unsigned confirmations_needed;
    unsigned confirmations;
    uint8_t unconfirmed; /* the volume before the current confirmation */
    bool lagging;        /* a confirmation has found another volume, so each round needs one */
} Progress;

typedef struct {
    TdadCecAudioAction parent;
    uint8_t level;
    Progress progress;
} LevelAction;

/*
 * Returns how far the last command changed the volume, counted as positive in the direction of its
 * key.
 */
static int32_t round_distance(const LevelAction *self)
{
    const int32_t rise = self->parent.parent.outcome.volume - self->parent.before.volume;

    return self->progress.round_taps > 0 ? rise : -rise;
}

static bool has_moved_as_expected(const TdadCecAudioAction *audio)
{
    const LevelAction *self = (const LevelAction *)audio;
    const Progress *progress = &self->progress;
    const int32_t distance = round_distance(self);
    const int32_t excess =
        distance * progress->taps - ABS(progress->round_taps) * progress->tap_distance;

    /* After a reversal, a late report of an earlier volume could be mistaken for the new volume. */
    if (!tdad_cec_audio_has_volume(&audio->parent.outcome) || distance <= 0 || progress->reversals)
        return false;
    if (ABS(progress->round_taps) == 1)
        return !audio->may_lag;
    return ABS(excess) < progress->taps;
}

/*
 * Returns the taps for the next round: negative to lower the volume, or 0 if there are none left.
 */
static int32_t plan_round(const LevelAction *self)
{
    const Progress *progress = &self->progress;
    const int32_t gap = self->level - self->parent.parent.outcome.volume;

    if (gap == 0)
        return 0;
    if (progress->tap_distance == 0)
        return gap > 0 ? 1 : -1;

    const int32_t needed = ABS(gap) * progress->taps / progress->tap_distance;
    /* The size of a step is an estimate, so a round goes only part of the way. */
    const int32_t taps = CLAMP(needed * 2 / 3, 1, progress->taps < MEASURING_TAPS ? 1 : TAPS_MAX);

    if (gap < 0)
        return -taps;
    return needed > 0 ? taps : 0;
}

static void continue_taps(TdadCecAction *action);

static void fail_unread(TdadCecAction *action)
{
    tdad_cec_action_fail(action, TDAD_ERROR_TIMEOUT,
                         "%s stopped reporting its volume during the change; check the volume",
                         tdad_cec_address_name(action->target));
}

/*
 * Adds to the measurement of a step, unless the volume has stopped at 0 or 100. A negative distance
 * comes from a late report, and cancels the excess that the next reading then shows.
 */
static void measure(LevelAction *self, int32_t taps, int32_t distance)
{
    if (self->parent.parent.outcome.volume % TDAD_CEC_VOLUME_MAX == 0)
        return;
    self->progress.taps += taps;
    self->progress.tap_distance = MAX(self->progress.tap_distance + distance, 0);
}

static void on_round_checked(TdadCecAction *action)
{
    LevelAction *self = (LevelAction *)action;
    Progress *progress = &self->progress;
    const int32_t distance = round_distance(self);

    if (!tdad_cec_audio_has_volume(&action->outcome)) {
        fail_unread(action);
        return;
    }
    progress->still_rounds = distance ? 0 : progress->still_rounds + 1;
    /*
     * A late report can be mistaken for the reply to Give Audio Status. If the volume has not moved
     * in the key's direction, the reported status may also be lagging by longer than one check
     * takes.
     */
    if (distance <= 0)
        progress->confirmations_needed = 2;
    else if (self->parent.readings > 0)
        progress->confirmations_needed = MAX(progress->confirmations_needed, 1);
    self->parent.may_lag |= distance <= 0;
    measure(self, ABS(progress->round_taps), distance);
    if (progress->still_rounds >= STILL_ROUNDS_MAX)
        tdad_cec_audio_handle_no_effect(action);
    else
        continue_taps(action);
}

static void check_round(TdadCecAction *action)
{
    tdad_cec_audio_check((TdadCecAudioAction *)action, has_moved_as_expected, on_round_checked);
}

static bool is_never_expected(const TdadCecAudioAction *audio)
{
    return false;
}

/* True if the volume should be read again before the next round, which has `taps` taps. */
static bool needs_confirmation(const Progress *progress, int32_t taps)
{
    if (taps == 0 || taps * progress->round_taps < 0)
        return progress->confirmations < progress->confirmations_needed;
    /* If the first tap seems to have done nothing, the reported volume may be lagging. */
    return !progress->confirmations &&
           (progress->lagging || (progress->rounds == 1 && progress->still_rounds));
}

static void on_confirmed(TdadCecAction *action)
{
    LevelAction *self = (LevelAction *)action;
    Progress *progress = &self->progress;
    const int32_t rise = action->outcome.volume - progress->unconfirmed;

    if (tdad_cec_audio_has_volume(&action->outcome) && rise != 0) {
        progress->lagging = true;
        progress->still_rounds = 0;
        if (progress->taps)
            measure(self, 0, progress->round_taps > 0 ? rise : -rise);
    }
    /* A device that merely ignores Set Audio Volume Level does not need slow checks of its taps. */
    self->parent.may_lag = progress->lagging || progress->rounds > 0;
    continue_taps(action);
}

/* Reads the volume until it is stable, in case the device has yet to report a change. */
static void confirm(LevelAction *self)
{
    self->progress.confirmations++;
    self->progress.unconfirmed = self->parent.parent.outcome.volume;
    self->parent.may_lag = true;
    tdad_cec_audio_check(&self->parent, is_never_expected, on_confirmed);
}

static void continue_taps(TdadCecAction *action)
{
    LevelAction *self = (LevelAction *)action;
    Progress *progress = &self->progress;

    if (!tdad_cec_audio_has_volume(&action->outcome)) {
        fail_unread(action);
        return;
    }

    const int32_t taps = plan_round(self);

    if (needs_confirmation(progress, taps)) {
        confirm(self);
    } else if (taps == 0) {
        tdad_cec_action_end(action);
    } else if (progress->rounds++ == ROUNDS_MAX ||
               (taps > 0 && progress->reversals >= REVERSALS_MAX)) {
        tdad_cec_action_fail(action, TDAD_ERROR_NO_EFFECT,
                             "%s reports volume %u and does not settle at %u; check the volume",
                             tdad_cec_address_name(action->target), action->outcome.volume,
                             self->level);
    } else {
        progress->reversals += taps < 0 && progress->round_taps > 0;
        progress->round_taps = taps;
        progress->confirmations = 0;
        tdad_cec_audio_press(&self->parent,
                             taps > 0 ? CEC_OP_UI_CMD_VOLUME_UP : CEC_OP_UI_CMD_VOLUME_DOWN,
                             (unsigned)ABS(taps), false, check_round);
    }
}

static bool is_level_set(const TdadCecAudioAction *audio)
{
    const TdadCecOutcome *status = &audio->parent.outcome;

    return tdad_cec_audio_has_volume(status) &&
           (audio->refused || status->volume == ((const LevelAction *)audio)->level);
}

static void on_level_checked(TdadCecAction *action)
{
    LevelAction *self = (LevelAction *)action;
    const int32_t gap = self->level - action->outcome.volume;
    const bool moved = tdad_cec_audio_has_volume(&self->parent.before) &&
                       action->outcome.volume != self->parent.before.volume;

    self->parent.listening = false;
    if (tdad_cec_audio_has_volume(&action->outcome)) {
        if (moved && gap >= 0 && gap <= ROUNDING_MAX)
            tdad_cec_action_end(action);
        else if (!moved && !self->parent.refused)
            confirm(self);
        else
            continue_taps(action);
    } else if (self->parent.refused) {
        tdad_cec_action_fail(action, TDAD_ERROR_NOT_SUPPORTED,
                             "%s neither takes a volume level nor reports its volume; change the "
                             "volume in steps",
                             tdad_cec_address_name(action->target));
    } else {
        tdad_cec_action_end(action);
    }
}

static void check_level(TdadCecAction *action)
{
    TdadCecAudioAction *audio = (TdadCecAudioAction *)action;

    if (audio->before.audio_known)
        tdad_cec_audio_check(audio, is_level_set, on_level_checked);
    else
        tdad_cec_audio_await_refusal(audio, on_level_checked);
}

static void send_level(TdadCecAction *action)
{
    LevelAction *self = (LevelAction *)action;

    if (tdad_cec_audio_has_volume(&action->outcome) && action->outcome.volume == self->level)
        tdad_cec_action_end(action);
    else
        tdad_cec_audio_send_level(&self->parent, self->level, check_level);
}

static void begin(TdadCecAction *action)
{
    LevelAction *self = (LevelAction *)action;

    self->progress = (Progress){0};
    tdad_cec_audio_read(&self->parent, send_level);
}

static void begin_locally(TdadCecAction *action)
{
    tdad_cec_amplifier_request(action->device, ((LevelAction *)action)->level,
                               tdad_cec_amplifier_get_status(action->device)->muted);
    tdad_cec_audio_end_locally(action);
}

void tdad_cec_set_volume(TdadCecActions *self, TdadCecCaller caller, uint8_t level)
{
    TdadCecAudioAction *action =
        tdad_cec_audio_new(self, caller, sizeof(LevelAction), begin, begin_locally);

    ((LevelAction *)action)->level = level;
    if (tdad_cec_volume_check(level, &action->parent.error))
        tdad_cec_audio_start(action);
    else
        tdad_cec_action_end(&action->parent);
}
