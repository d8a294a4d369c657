/*
 * What the CEC device can be told to do. Each action checks its effect as far as CEC allows, and
 * is bounded in time. `peer` is NULL for the daemon itself, and `callback` may be NULL. An action
 * that begins while addresses are being allocated waits for them, so one may directly follow
 * tdad_cec_addresses_reallocate(). Each ends with tdad_cec_action_finish().
 */
#pragma once

#include "cec/device/cec-device.h"

#define TDAD_CEC_OSD_STRING_MAX 13
#define TDAD_CEC_HOLD_MAX (60 * TDAD_SEC)
#define TDAD_CEC_VOLUME_MAX 100
#define TDAD_CEC_VOLUME_STEPS_MAX 100

/* The actions of one CEC device. It listens to the device, which knows nothing of it. */
#define TDAD_TYPE_CEC_ACTIONS (tdad_cec_actions_get_type())
G_DECLARE_FINAL_TYPE(TdadCecActions, tdad_cec_actions, TDAD, CEC_ACTIONS, GObject)

TdadCecActions *tdad_cec_actions_new(TdadCecDevice *device);

/* Cancels all running actions and refuses new ones. Call it after tdad_cec_device_close(). */
void tdad_cec_actions_close(TdadCecActions *self);

/* Only the fields that an action names are set. */
typedef struct {
    uint8_t power;   /* CEC_OP_POWER_STATUS_* */
    uint8_t address; /* of the device that has the sound */
    bool audio_known;
    uint8_t volume; /* 0 to 100; more if the device does not know it */
    bool muted;
    bool confirmed;
} TdadCecOutcome;

/* Who asks, and where the result goes. */
typedef struct {
    TdadPeer *peer;
    GAsyncReadyCallback callback;
    gpointer data;
} TdadCecCaller;

/* `outcome` may be NULL. */
bool tdad_cec_action_finish(TdadCecActions *self, GAsyncResult *result, TdadCecOutcome *outcome,
                            GError **error);

/* Wakes the TV and then says, once, that the box is the active source. */
void tdad_cec_take_input(TdadCecActions *self, TdadCecCaller caller);

/* Inactive Source, if the box is the active one. */
void tdad_cec_release_input(TdadCecActions *self, TdadCecCaller caller);

/* Gives `confirmed`: whether a device at that physical address has taken the input. */
void tdad_cec_switch_input(TdadCecActions *self, TdadCecCaller caller, uint16_t physical);

void tdad_cec_wake(TdadCecActions *self, TdadCecCaller caller, uint8_t address);

/* Address 15 is everyone, and then the TV is checked. */
void tdad_cec_standby(TdadCecActions *self, TdadCecCaller caller, uint8_t address);

/* Gives `power`. */
void tdad_cec_query_power(TdadCecActions *self, TdadCecCaller caller, uint8_t address);

/* These go to the amplifier, else the TV, and give `address`, `audio_known`, `volume`, `muted`. */
void tdad_cec_query_audio(TdadCecActions *self, TdadCecCaller caller);
void tdad_cec_change_volume(TdadCecActions *self, TdadCecCaller caller, int32_t steps);
void tdad_cec_set_mute(TdadCecActions *self, TdadCecCaller caller, bool muted);
void tdad_cec_toggle_mute(TdadCecActions *self, TdadCecCaller caller);

/* Presses a user control code, repeats it for `hold`, and ends after its release. */
void tdad_cec_send_key(TdadCecActions *self, TdadCecCaller caller, uint8_t address, uint8_t code,
                       int64_t hold);

/* Ends after the press, and goes on repeating until released or for TDAD_CEC_HOLD_MAX. */
void tdad_cec_press_key(TdadCecActions *self, TdadCecCaller caller, uint8_t address, uint8_t code);

/* Lets go of the keys that `peer` holds on that device. */
void tdad_cec_release_key(TdadCecActions *self, TdadPeer *peer, uint8_t address);

/* `display` is a CEC_OP_DISP_CTL_*. */
void tdad_cec_show_osd_string(TdadCecActions *self, TdadCecCaller caller, const char *text,
                              uint8_t display);
