/* The actions that read the audio status, and that mute or unmute the sound. */
#include "cec/actions/audio-action.h"
#include "cec/device/amplifier.h"

typedef struct {
    TdadCecAudioAction parent;
    /* The key to press: the mute toggle, or a key that always mutes or always unmutes. */
    uint8_t key;
} MuteAction;

static void query(TdadCecAction *action)
{
    tdad_cec_audio_read((TdadCecAudioAction *)action, tdad_cec_action_end);
}

void tdad_cec_query_audio(TdadCecActions *self, TdadCecCaller caller)
{
    tdad_cec_audio_start(tdad_cec_audio_new(self, caller, sizeof(TdadCecAudioAction), query,
                                            tdad_cec_audio_end_locally));
}

static bool is_wanted(const MuteAction *self, bool muted_before, bool muted)
{
    if (self->key == CEC_OP_UI_CMD_MUTE)
        return muted != muted_before;
    return muted == (self->key == CEC_OP_UI_CMD_MUTE_FUNCTION);
}

static bool has_worked(const TdadCecAudioAction *audio)
{
    return is_wanted((const MuteAction *)audio, audio->before.muted, audio->parent.outcome.muted);
}

static void on_checked(TdadCecAction *action)
{
    const TdadCecAudioAction *audio = (TdadCecAudioAction *)action;

    if (action->outcome.audio_known ? has_worked(audio) : !audio->refused)
        tdad_cec_action_end(action);
    else
        tdad_cec_audio_handle_no_effect(action);
}

static void check(TdadCecAction *action)
{
    tdad_cec_audio_check((TdadCecAudioAction *)action, has_worked, on_checked);
}

static void press(TdadCecAction *action)
{
    MuteAction *self = (MuteAction *)action;
    const bool muted = action->outcome.muted;

    /* Every device supports the toggle, but it is safe only if the current state is known. */
    if (!action->outcome.audio_known)
        tdad_cec_audio_press(&self->parent, self->key, 1, false, tdad_cec_audio_end_unchecked);
    else if (is_wanted(self, muted, muted))
        tdad_cec_action_end(action);
    else
        tdad_cec_audio_press(&self->parent, CEC_OP_UI_CMD_MUTE, 1, false, check);
}

/* The state is always read first, since the device's own remote changes it without a message. */
static void begin(TdadCecAction *action)
{
    tdad_cec_audio_read((TdadCecAudioAction *)action, press);
}

static void begin_locally(TdadCecAction *action)
{
    tdad_cec_amplifier_obey_key(action->device, ((MuteAction *)action)->key, 1);
    tdad_cec_audio_end_locally(action);
}

static void start(TdadCecActions *owner, TdadCecCaller caller, uint8_t key)
{
    TdadCecAudioAction *action =
        tdad_cec_audio_new(owner, caller, sizeof(MuteAction), begin, begin_locally);

    ((MuteAction *)action)->key = key;
    tdad_cec_audio_start(action);
}

void tdad_cec_set_mute(TdadCecActions *self, TdadCecCaller caller, bool muted)
{
    start(self, caller,
          muted ? CEC_OP_UI_CMD_MUTE_FUNCTION : CEC_OP_UI_CMD_RESTORE_VOLUME_FUNCTION);
}

void tdad_cec_toggle_mute(TdadCecActions *self, TdadCecCaller caller)
{
    start(self, caller, CEC_OP_UI_CMD_MUTE);
}
