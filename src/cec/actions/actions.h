/*
 * The actions that clients ask of other CEC devices, such as waking the TV or changing the volume.
 * Each action checks its effect as far as CEC allows, and has a time limit. Its callback gets the
 * result from tdad_cec_action_finish(). An action that starts while logical addresses are being
 * allocated waits for them, so it may directly follow tdad_cec_addresses_reallocate().
 */
#pragma once

#include "cec/device/amplifier.h"
#include "cec/device/cec-device.h"

#define TDAD_CEC_OSD_STRING_MAX 13
#define TDAD_CEC_HOLD_MAX (60 * TDAD_SEC)
#define TDAD_CEC_KEYS_MAX 64
#define TDAD_CEC_VOLUME_STEPS_MAX 100

/*
 * The actions of one CEC device. This object listens to the device's signals; the device has no
 * reference to it.
 */
#define TDAD_TYPE_CEC_ACTIONS (tdad_cec_actions_get_type())
G_DECLARE_FINAL_TYPE(TdadCecActions, tdad_cec_actions, TDAD, CEC_ACTIONS, GObject)

TdadCecActions *tdad_cec_actions_new(TdadCecDevice *device);

/* Cancels all running actions and refuses new ones. Call it after tdad_cec_device_close(). */
void tdad_cec_actions_close(TdadCecActions *self);

/* The result of an action. Each action's comment says which fields it sets. */
typedef struct {
    uint8_t power;   /* CEC_OP_POWER_STATUS_* */
    uint8_t address; /* the logical address of the device that plays the sound */
    bool audio_known;
    uint8_t volume; /* 0 to 100; a higher value means that the device does not know it */
    bool muted;
    bool confirmed;
    uint8_t system_audio; /* CEC_OP_SYS_AUD_STATUS_* or TDAD_CEC_UNKNOWN */
    uint16_t path;        /* the physical address that is shown, or CEC_PHYS_ADDR_INVALID */
    bool shows_other;     /* the TV or receiver is on, and shows another input than the box */
} TdadCecOutcome;

/*
 * The client that asks for an action, and the callback for its result. `peer` is NULL for the
 * daemon itself, and `callback` may be NULL.
 */
typedef struct {
    TdadPeer *peer;
    GAsyncReadyCallback callback;
    gpointer data;
} TdadCecCaller;

/* Gives the result of any action, and fills in `outcome` unless that is NULL. */
bool tdad_cec_action_finish(TdadCecActions *self, GAsyncResult *result, TdadCecOutcome *outcome,
                            GError **error);

/* Wakes the TV, and then sends Active Source once so that the TV or a receiver shows the box. */
void tdad_cec_take_input(TdadCecActions *self, TdadCecCaller caller);

/* Sends Inactive Source to the TV, if the box is the active source. */
void tdad_cec_release_input(TdadCecActions *self, TdadCecCaller caller);

/*
 * Switches the TV to the input at `physical`. Sets `confirmed` if a device at that physical address
 * has announced that it is the active source.
 */
void tdad_cec_switch_input(TdadCecActions *self, TdadCecCaller caller, uint16_t physical);

/* Asks which input the TV shows, unless the daemon already knows. Sets `path`. */
void tdad_cec_query_active_source(TdadCecActions *self, TdadCecCaller caller);

/*
 * Finds out whether the box's input was selected by a routing message that the box missed, and
 * sends Active Source if so. With `assume_chosen`, the box counts as selected unless another device
 * says that it is the active source. Sets `shows_other`.
 */
void tdad_cec_check_chosen(TdadCecActions *self, TdadCecCaller caller, bool assume_chosen);

/* Wakes the device at `address`, and waits until it reports that it is on. */
void tdad_cec_wake(TdadCecActions *self, TdadCecCaller caller, uint8_t address);

/*
 * Sends Standby to `address`, and waits until that device reports standby. Address 15 sends it to
 * all devices, and then checks the TV.
 */
void tdad_cec_standby(TdadCecActions *self, TdadCecCaller caller, uint8_t address);

/* Asks a device for its power status, and sets `power`. */
void tdad_cec_query_power(TdadCecActions *self, TdadCecCaller caller, uint8_t address);

/*
 * These read or change the volume and muting of the amplifier while it is in system audio mode, and
 * otherwise of the TV. They set `address`, `audio_known`, `volume` and `muted`.
 */
void tdad_cec_query_audio(TdadCecActions *self, TdadCecCaller caller);
void tdad_cec_change_volume(TdadCecActions *self, TdadCecCaller caller, int32_t steps);
void tdad_cec_set_volume(TdadCecActions *self, TdadCecCaller caller, uint8_t level);
void tdad_cec_set_mute(TdadCecActions *self, TdadCecCaller caller, bool muted);
void tdad_cec_toggle_mute(TdadCecActions *self, TdadCecCaller caller);

/* Asks the amplifier whether it is in system audio mode, and sets `system_audio`. */
void tdad_cec_query_system_audio(TdadCecActions *self, TdadCecCaller caller);

/*
 * Turns the amplifier's system audio mode on or off, and waits until the amplifier reports the new
 * mode.
 */
void tdad_cec_set_system_audio(TdadCecActions *self, TdadCecCaller caller, bool on);

/*
 * Sends the keys whose user control codes are in `codes`, one after another. Each key is pressed,
 * repeated for `hold` microseconds, and released. The action waits for a possible Feature Abort
 * only after the last key. A Feature Abort that arrives earlier stops the remaining keys.
 */
void tdad_cec_send_keys(TdadCecActions *self, TdadCecCaller caller, uint8_t address,
                        const uint8_t *codes, size_t count, int64_t hold);

/*
 * Presses a key and reports the result at once. The key then repeats until it is released, until
 * its client disconnects, or for TDAD_CEC_HOLD_MAX.
 */
void tdad_cec_press_key(TdadCecActions *self, TdadCecCaller caller, uint8_t address, uint8_t code);

/* Releases the keys that `peer` holds on the device at `address`. */
void tdad_cec_release_key(TdadCecActions *self, TdadPeer *peer, uint8_t address);

/*
 * Shows a line of text on the TV. `display` is a CEC_OP_DISP_CTL_* value, which says for how long.
 */
void tdad_cec_show_osd_string(TdadCecActions *self, TdadCecCaller caller, const char *text,
                              uint8_t display);
