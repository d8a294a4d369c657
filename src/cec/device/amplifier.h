/*
 * Makes the box act as an amplifier while it holds the audio system's logical address. The daemon
 * handles only the CEC messages. A client plays the sound, and applies the volume that is asked
 * for.
 */
#pragma once

#include "cec/device/cec-device.h"

#define TDAD_CEC_VOLUME_MAX 100

/* Fails with TDAD_ERROR_INVALID_ARGUMENT unless `volume` is 0 to 100. */
bool tdad_cec_volume_check(uint8_t volume, GError **error);

typedef struct {
    bool system_audio;
    bool arc;       /* the TV has confirmed that it sends its sound on the Audio Return Channel */
    uint8_t volume; /* 0 to 100 */
    bool muted;
} TdadCecAmplifierStatus;

const TdadCecAmplifierStatus *tdad_cec_amplifier_get_status(TdadCecDevice *self);

/*
 * Returns the system audio mode of the room's amplifier, whether that is the box or another device,
 * as a CEC_OP_SYS_AUD_STATUS_* value or TDAD_CEC_UNKNOWN.
 */
uint8_t tdad_cec_device_get_system_audio(TdadCecDevice *self);

/* Sets the box's system audio mode for the client `peer`, and broadcasts it. */
void tdad_cec_amplifier_set_system_audio(TdadCecDevice *self, TdadPeer *peer, bool on);

/*
 * Sets the volume and mute state that a client has reported. It fails unless the box is configured
 * as amplifier.
 */
bool tdad_cec_amplifier_set_status(TdadCecDevice *self, TdadPeer *peer, uint8_t volume, bool muted,
                                   GError **error);

/*
 * Adopts the volume and mute state that a device or a client has asked for, and emits
 * "audio-requested".
 */
void tdad_cec_amplifier_request(TdadCecDevice *self, uint8_t volume, bool muted);

/* Requests the status that `count` presses of a volume or mute key lead to. */
void tdad_cec_amplifier_obey_key(TdadCecDevice *self, uint8_t code, int32_t count);
