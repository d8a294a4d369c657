/*
 * The steps that the volume and mute actions share: finding the device that plays the sound,
 * pressing its keys, and reading its audio status. That status is kept in the action's outcome.
 */
#pragma once

#include "cec/actions/action.h"

typedef struct TdadCecAudioAction TdadCecAudioAction;

/* The state common to these actions. It is the first member of each one's own structure. */
struct TdadCecAudioAction {
    TdadCecAction parent;
    /*
     * Runs once the target is chosen, and again if the action switches between the TV and the
     * amplifier.
     */
    TdadCecStep begin;
    /* Runs in place of `begin` if the box itself is the amplifier that plays the sound. */
    TdadCecStep begin_locally;

    /* The state of audio-target.c. */
    uint16_t absent;    /* a bit for each logical address that has not acknowledged */
    bool reconsidering; /* a command has failed, and the choice of target is being checked */
    bool reached;       /* the target has acknowledged a command */

    /* What has happened since the last command began. */
    TdadCecOutcome before; /* the audio status before the command */
    uint8_t opcode;
    bool refused;
    unsigned reports;  /* audio status reports that came without being asked for */
    unsigned readings; /* replies to Give Audio Status, and failures to reply */

    /* audio-status.c uses the remaining fields while it presses a key and checks the effect. */
    uint8_t key;
    unsigned presses;
    unsigned presses_left;
    bool hold;
    bool key_down;
    int64_t pressed_at;
    bool listening;     /* a report or a refusal ends the current wait */
    bool never_reports; /* the target sent no report after a command */
    bool may_lag;       /* the status may lag, so it needs more readings to count as stable */
    unsigned same_readings;
    unsigned failed_readings;
    TdadCecOutcome previous;
    bool (*is_expected)(const TdadCecAudioAction *self);
    TdadCecStep after_reading;
    TdadCecStep then; /* the step after the command or the check */
};

/* True if the status has a volume, and not a value that is reserved or means "unknown". */
static inline bool tdad_cec_audio_has_volume(const TdadCecOutcome *status)
{
    return status->audio_known && status->volume <= TDAD_CEC_VOLUME_MAX;
}

/* These functions are in audio-target.c. */

/* Allocates a zeroed action structure of `size` bytes. */
TdadCecAudioAction *tdad_cec_audio_new(TdadCecActions *owner, TdadCecCaller caller, size_t size,
                                       TdadCecStep begin, TdadCecStep begin_locally);

/* Waits for the action's turn, chooses its target, and then runs `begin`. */
void tdad_cec_audio_start(TdadCecAudioAction *self);

/*
 * A final step after a message has failed. If the target turns out to be absent, the action begins
 * again with the other device (the TV or the amplifier).
 */
void tdad_cec_audio_handle_error(TdadCecAction *action);

/*
 * A final step after a command was refused or has changed nothing. If another device plays the
 * sound by now, the action begins again with that device. Otherwise it fails.
 */
void tdad_cec_audio_handle_no_effect(TdadCecAction *action);

/* A final step that reports the box's own audio status. */
void tdad_cec_audio_end_locally(TdadCecAction *action);

/* These functions are in audio-status.c. */

/* Asks for the audio status. Most TVs refuse or ignore that, which leaves `audio_known` false. */
void tdad_cec_audio_read(TdadCecAudioAction *self, TdadCecStep next);

/*
 * Presses a key `count` times. With `hold`, the presses are repeats of one held key, and otherwise
 * each is released. A refusal ends the series, and sets `refused`.
 */
void tdad_cec_audio_press(TdadCecAudioAction *self, uint8_t key, unsigned count, bool hold,
                          TdadCecStep next);

/* Sends Set Audio Volume Level. A refusal sets `refused`. */
void tdad_cec_audio_send_level(TdadCecAudioAction *self, uint8_t level, TdadCecStep next);

/*
 * Reads the audio status after a command, until `is_expected` accepts it or it has stopped
 * changing. The number of readings is bounded.
 */
void tdad_cec_audio_check(TdadCecAudioAction *self,
                          bool (*is_expected)(const TdadCecAudioAction *self), TdadCecStep next);

/* Runs `next` once the last command has been refused, or the time for that has passed. */
void tdad_cec_audio_await_refusal(TdadCecAudioAction *self, TdadCecStep next);

/* A final step for a target that reports no status: the action succeeds unless it is refused. */
void tdad_cec_audio_end_unchecked(TdadCecAction *action);
