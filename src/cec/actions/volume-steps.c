/*
 * The action that changes the volume by a number of steps. A step is the change caused by one tap
 * (press and release) of a volume key.
 *
 * A held key needs fewer frames than taps, but a device may accelerate while the key is held, or
 * ignore the repeats. So a long change begins with two taps, which measure a step, and holds the
 * key only for a few steps at a time. Once the volume moves by another amount than expected, taps
 * undo any overshoot, and then make the remaining steps.
 */
#include "cec/actions/audio-action.h"
#include "cec/device/amplifier.h"

enum {
    MEASURING_TAPS = 2, /* two steps add up to a whole number, even if a step is 0.5 */
    HELD_STEPS = 4,
    ROUNDS_MAX = 40, /* each round is one series of presses and its check */
};

/*
 * The progress of the action. A distance is a change of volume in points, on the scale of 0 to 100,
 * and distances are positive in the direction that was asked for.
 */
typedef struct {
    int32_t done;         /* the steps made so far, apart from the `uneven` distance */
    int32_t uneven;       /* the distance of a held key that went too far, less what is undone */
    int32_t taps;         /* the taps whose distance was measured */
    int32_t tap_distance; /* the total distance of those taps */
    int32_t round_steps;  /* the steps of the current round; negative to undo an overshoot */
    int32_t still_steps;  /* the latest steps in a row that did not change the volume */
    unsigned rounds;
    bool remembered; /* the volume before the first round is from an earlier report */
    bool moved;
    bool taps_only;
    bool probing; /* the current round is one extra tap, to see if the keys work at all */
    /* the device sent a status report after the first round, so it accepted the key */
    bool first_was_taken;
} Progress;

typedef struct {
    TdadCecAudioAction parent;
    int32_t direction; /* 1 or -1 */
    int32_t steps;
    Progress progress;
} StepsAction;

static uint8_t choose_key(const StepsAction *self, int32_t steps)
{
    return steps * self->direction > 0 ? CEC_OP_UI_CMD_VOLUME_UP : CEC_OP_UI_CMD_VOLUME_DOWN;
}

static int32_t round_distance(const StepsAction *self)
{
    return (self->parent.parent.outcome.volume - self->parent.before.volume) * self->direction;
}

static bool is_at_limit(const StepsAction *self)
{
    return self->parent.parent.outcome.volume == (self->direction > 0 ? TDAD_CEC_VOLUME_MAX : 0);
}

/*
 * True if one tap may leave the reported volume as it was. A device that moves by half a point does
 * that on every second tap.
 */
static bool may_stand_still(const StepsAction *self)
{
    const TdadCecSoundHistory *history = &self->parent.parent.owner->sound;

    return self->steps == 1 && self->progress.rounds == 1 && history->has_small_steps &&
           !history->stood_still && self->parent.reports > 0 && !self->parent.refused;
}

static bool is_expected(const TdadCecAudioAction *audio)
{
    const StepsAction *self = (const StepsAction *)audio;
    const Progress *progress = &self->progress;
    const int32_t distance = round_distance(self);

    if (!tdad_cec_audio_has_volume(&audio->parent.outcome))
        return false;
    if (audio->hold)
        return distance * progress->taps == HELD_STEPS * progress->tap_distance;
    if (progress->uneven)
        return false;
    /* A remembered volume may be out of date, so any other volume counts as an effect. */
    return distance * progress->round_steps > 0 ||
           (distance && progress->remembered && progress->rounds == 1) || is_at_limit(self) ||
           may_stand_still(self);
}

/*
 * Converts the `uneven` distance to a number of steps, using the step size that the taps have
 * measured.
 */
static int32_t count_uneven_steps(const Progress *progress)
{
    const int32_t distance = progress->tap_distance;

    return distance > 0 ? (2 * progress->uneven * progress->taps + distance) / (2 * distance) : 0;
}

static int32_t count_remaining(const StepsAction *self)
{
    const Progress *progress = &self->progress;

    return MAX(self->steps - progress->done - count_uneven_steps(progress),
               -TDAD_CEC_VOLUME_STEPS_MAX);
}

static void on_checked(TdadCecAction *action);

static void check(TdadCecAction *action)
{
    tdad_cec_audio_check((TdadCecAudioAction *)action, is_expected, on_checked);
}

static void start_round(StepsAction *self, int32_t steps, bool hold)
{
    self->progress.rounds++;
    self->progress.round_steps = steps;
    tdad_cec_audio_press(&self->parent, choose_key(self, steps), (unsigned)ABS(steps), hold, check);
}

static void continue_change(StepsAction *self)
{
    TdadCecAction *action = &self->parent.parent;
    const Progress *progress = &self->progress;
    const int32_t remaining = count_remaining(self);
    const int32_t overshoot = count_uneven_steps(progress) - HELD_STEPS;
    const bool may_hold = !progress->taps_only && !action->owner->sound.needs_taps &&
                          self->steps >= MEASURING_TAPS + HELD_STEPS;

    if (progress->rounds >= ROUNDS_MAX)
        tdad_cec_action_fail(action, TDAD_ERROR_NO_EFFECT,
                             "%s reports volume %u and does not settle; check the volume",
                             tdad_cec_address_name(action->target), action->outcome.volume);
    else if (overshoot > 0)
        /* Undo half of the overshoot at a time, since each round measures the step more exactly. */
        start_round(self, overshoot / 2 - overshoot, false);
    else if (remaining == 0 || (remaining > 0 && progress->rounds &&
                                (is_at_limit(self) || progress->still_steps > 1)))
        tdad_cec_action_end(action);
    else if (may_hold && progress->taps < MEASURING_TAPS)
        start_round(self, 1, false);
    else if (may_hold && remaining >= HELD_STEPS)
        start_round(self, HELD_STEPS, true);
    else
        start_round(self, remaining, false);
}

/* True if the first volume that the device reported after the taps was not yet the new one. */
static bool has_lagged(const StepsAction *self)
{
    const TdadCecAudioAction *audio = &self->parent;

    return round_distance(self) != 0 && audio->readings + (audio->reports >= audio->presses) > 1;
}

static void record_taps(StepsAction *self, int32_t distance)
{
    Progress *progress = &self->progress;

    if (progress->uneven)
        progress->uneven += distance;
    else
        progress->done += progress->round_steps;
    self->parent.parent.owner->sound.needs_taps |= has_lagged(self);
    /* Do not hold the key if a tap did nothing, or if the two measuring taps moved by different
     * distances, which may mean that the remembered volume was out of date. */
    progress->taps_only |=
        distance == 0 || (progress->remembered && progress->rounds == MEASURING_TAPS &&
                          distance != progress->tap_distance);
    if (is_at_limit(self) || (progress->uneven && distance * progress->round_steps <= 0))
        return;
    progress->taps += ABS(progress->round_steps);
    progress->tap_distance += progress->round_steps > 0 ? distance : -distance;
}

static void record_round(StepsAction *self)
{
    Progress *progress = &self->progress;
    const int32_t distance = round_distance(self);

    progress->moved |= distance != 0;
    progress->still_steps = distance ? 0 : progress->still_steps + ABS(progress->round_steps);
    if (!self->parent.hold) {
        record_taps(self, distance);
    } else if (is_expected(&self->parent)) {
        progress->done += HELD_STEPS;
    } else {
        progress->uneven = MAX(distance, 0);
        progress->taps_only = true;
        progress->still_steps = 0;
    }
    /*
     * Volumes are reported in whole points, so the measured step is only exact enough to convert a
     * short distance to steps.
     */
    if (count_uneven_steps(progress) > HELD_STEPS) {
        self->parent.parent.owner->sound.needs_taps = true;
    } else {
        progress->done += count_uneven_steps(progress);
        progress->uneven = 0;
    }
}

/* Presses the key without any check, for a device that does not report its volume. */
static void finish_unchecked(StepsAction *self)
{
    const int32_t remaining = count_remaining(self);

    if (remaining == 0 || self->parent.refused)
        tdad_cec_audio_end_unchecked(&self->parent.parent);
    else
        tdad_cec_audio_press(&self->parent, choose_key(self, remaining), (unsigned)ABS(remaining),
                             false, tdad_cec_audio_end_unchecked);
}

static void on_volume_lost(StepsAction *self)
{
    TdadCecAction *action = &self->parent.parent;

    if (self->parent.hold) {
        tdad_cec_action_fail(action, TDAD_ERROR_TIMEOUT,
                             "%s stopped reporting its volume during the change; check the volume",
                             tdad_cec_address_name(action->target));
        return;
    }
    self->progress.done += self->progress.round_steps;
    finish_unchecked(self);
}

/*
 * Decides what to do while the volume has not moved. That does not yet prove that the keys have no
 * effect if there was only a single tap, or if the remembered volume was out of date, so one more
 * tap is tried.
 */
static void handle_unchanged_volume(StepsAction *self)
{
    Progress *progress = &self->progress;

    if (progress->rounds > 1 || self->parent.refused ||
        (progress->round_steps > 1 && !progress->remembered)) {
        tdad_cec_audio_handle_no_effect(&self->parent.parent);
        return;
    }
    progress->probing = progress->done == self->steps;
    progress->first_was_taken = self->parent.reports > 0;
    start_round(self, 1, false);
}

static void on_checked(TdadCecAction *action)
{
    StepsAction *self = (StepsAction *)action;
    Progress *progress = &self->progress;
    TdadCecSoundHistory *history = &action->owner->sound;

    if (!tdad_cec_audio_has_volume(&action->outcome)) {
        on_volume_lost(self);
        return;
    }

    const bool excused = may_stand_still(self) || (is_at_limit(self) && !self->parent.refused) ||
                         action->outcome.muted != self->parent.before.muted;

    record_round(self);
    history->stood_still = progress->still_steps > 0;
    progress->moved |= excused;
    if (!progress->moved) {
        handle_unchanged_volume(self);
        return;
    }
    /* A Feature Abort is ignored only if there was a single tap and the volume did change. */
    if (self->parent.refused && (self->parent.presses > 1 || round_distance(self) <= 0)) {
        tdad_cec_audio_handle_no_effect(action);
        return;
    }
    /*
     * The extra tap has shown that the keys work. If the device had accepted the first taps, the
     * extra tap is undone. Otherwise it counts as one of the requested steps.
     */
    if (progress->probing) {
        history->has_small_steps = true;
        progress->done -= !progress->first_was_taken;
        progress->probing = false;
    }
    continue_change(self);
}

static int64_t *skip_status_until(TdadCecAction *action)
{
    return &action->owner->sound.skip_status_until[action->target];
}

static void on_first_status(TdadCecAction *action)
{
    if (!action->outcome.audio_known)
        *skip_status_until(action) = tdad_cec_action_now(action) + TDAD_CEC_SKIP_TIME;
    if (tdad_cec_audio_has_volume(&action->outcome))
        continue_change((StepsAction *)action);
    else
        finish_unchecked((StepsAction *)action);
}

/*
 * The key is pressed without reading the volume first if an earlier volume is known, or if the
 * device has recently failed to report its volume.
 */
static void begin(TdadCecAction *action)
{
    StepsAction *self = (StepsAction *)action;
    TdadCecFacts *facts = tdad_cec_device_get_facts(action->device);
    const TdadCecFact volume = tdad_cec_facts_get(facts, action->target, TDAD_CEC_FACT_VOLUME);

    self->progress = (Progress){.remembered = volume.state == TDAD_CEC_FACT_KNOWN};
    if (self->progress.remembered) {
        action->outcome.audio_known = true;
        action->outcome.volume = (uint8_t)volume.value;
        action->outcome.muted =
            tdad_cec_facts_get(facts, action->target, TDAD_CEC_FACT_MUTED).value == 1;
        continue_change(self);
    } else if (tdad_cec_action_now(action) < *skip_status_until(action)) {
        finish_unchecked(self);
    } else {
        tdad_cec_audio_read(&self->parent, on_first_status);
    }
}

static void begin_locally(TdadCecAction *action)
{
    const StepsAction *self = (StepsAction *)action;

    tdad_cec_amplifier_obey_key(action->device, choose_key(self, 1), self->steps);
    tdad_cec_audio_end_locally(action);
}

void tdad_cec_change_volume(TdadCecActions *self, TdadCecCaller caller, int32_t steps)
{
    TdadCecAudioAction *action =
        tdad_cec_audio_new(self, caller, sizeof(StepsAction), begin, begin_locally);

    if (steps == 0 || steps > TDAD_CEC_VOLUME_STEPS_MAX || steps < -TDAD_CEC_VOLUME_STEPS_MAX) {
        tdad_cec_action_fail(&action->parent, TDAD_ERROR_INVALID_ARGUMENT,
                             "the volume changes by 1 to %d steps, up or down, and not by %d",
                             TDAD_CEC_VOLUME_STEPS_MAX, steps);
        return;
    }
    ((StepsAction *)action)->direction = steps > 0 ? 1 : -1;
    ((StepsAction *)action)->steps = ABS(steps);
    tdad_cec_audio_start(action);
}
