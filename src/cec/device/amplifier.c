/* Answers the System Audio Control and Audio Return Channel messages that an amplifier is sent. */
#include "cec/device/amplifier.h"

#include "base/error.h"
#include "cec/device/cec-device-private.h"

#define OWN CEC_LOG_ADDR_AUDIOSYSTEM
#define MUTE_BIT 0x80
#define VOLUME_UNCHANGED 0x7f

/*
 * The volume that the box reports until a client sets the real one. Reporting "unknown" would make
 * TVs stop sending volume keys. The value is low, so that the first key press cannot make the sound
 * suddenly loud.
 */
#define FIRST_VOLUME 20

/* CEC allows at most one Report Audio Status in this time while a volume key is held. */
#define REPORT_INTERVAL (500 * TDAD_MSEC)

struct TdadCecAmplifier {
    TdadCecAmplifierStatus status;
    TdadTimer *report_timer; /* runs while a change of status has yet to be reported */
    uint8_t report_to;
    uint8_t key;   /* the user control code of the last press */
    bool key_down; /* a volume or mute key has been pressed, and its release is still to come */
    int64_t pressed_at;
};

bool tdad_cec_volume_check(uint8_t volume, GError **error)
{
    if (volume > TDAD_CEC_VOLUME_MAX)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "a volume is 0 to %d, and not %u", TDAD_CEC_VOLUME_MAX, volume);
    return volume <= TDAD_CEC_VOLUME_MAX;
}

const TdadCecAmplifierStatus *tdad_cec_amplifier_get_status(TdadCecDevice *self)
{
    return &self->amplifier->status;
}

uint8_t tdad_cec_device_get_system_audio(TdadCecDevice *self)
{
    const TdadCecFact mode = tdad_cec_facts_get(self->facts, OWN, TDAD_CEC_FACT_SYSTEM_AUDIO);
    const TdadCecFact power = tdad_cec_facts_get(self->facts, OWN, TDAD_CEC_FACT_POWER);

    if (tdad_cec_device_owns(self, OWN))
        return self->amplifier->status.system_audio;
    /*
     * An amplifier that has since reported standby has left system audio mode, even if it did not
     * say so.
     */
    if (tdad_cec_power_is_off((uint8_t)power.value) && power.age < mode.age)
        return CEC_OP_SYS_AUD_STATUS_OFF;
    return (uint8_t)mode.value;
}

static bool is_configured(TdadCecDevice *self)
{
    const TdadCecAddressConfig *config = tdad_cec_addresses_get_config(self->addresses);

    return memchr(config->types, CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM, config->count) != NULL;
}

static void report_status(TdadCecDevice *self, TdadPeer *cause, uint8_t to)
{
    const TdadCecAmplifierStatus *status = &self->amplifier->status;

    if (to != CEC_LOG_ADDR_UNREGISTERED)
        tdad_cec_device_announce(
            self, cause,
            &TDAD_CEC_MESSAGE(OWN, to, CEC_MSG_REPORT_AUDIO_STATUS,
                              (uint8_t)(status->volume | (status->muted ? MUTE_BIT : 0))));
}

static void send_due_report(gpointer device)
{
    TdadCecDevice *self = device;

    report_status(self, NULL, self->amplifier->report_to);
}

static void report_soon(TdadCecDevice *self, uint8_t to)
{
    self->amplifier->report_to = to;
    if (!self->closed && !tdad_timer_is_running(self->amplifier->report_timer))
        tdad_timer_start(self->amplifier->report_timer, REPORT_INTERVAL);
}

static void store_status(TdadCecDevice *self, uint8_t volume, bool muted)
{
    self->amplifier->status.volume = volume;
    self->amplifier->status.muted = muted;
    tdad_cec_device_notify(self);
}

bool tdad_cec_amplifier_set_status(TdadCecDevice *self, TdadPeer *peer, uint8_t volume, bool muted,
                                   GError **error)
{
    const TdadCecAmplifierStatus before = self->amplifier->status;

    if (!tdad_cec_volume_check(volume, error))
        return false;
    if (!is_configured(self)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_CONFIGURED,
                    "%s is not an amplifier; add audio to DeviceTypes=", self->context.name);
        return false;
    }
    store_status(self, volume, muted);
    /*
     * The TV shows the volume on its screen. If a report is already scheduled, it will carry the
     * new status.
     */
    if (before.system_audio && (volume != before.volume || muted != before.muted) &&
        !tdad_timer_is_running(self->amplifier->report_timer))
        report_status(self, peer, CEC_LOG_ADDR_TV);
    return true;
}

void tdad_cec_amplifier_request(TdadCecDevice *self, uint8_t volume, bool muted)
{
    store_status(self, volume, muted);
    if (self->amplifier->status.system_audio &&
        !tdad_timer_is_running(self->amplifier->report_timer))
        report_soon(self, CEC_LOG_ADDR_TV);
    g_signal_emit_by_name(self, "audio-requested", (guint)volume, (gboolean)muted);
}

static bool is_volume_key(uint8_t code)
{
    return code == CEC_OP_UI_CMD_VOLUME_UP || code == CEC_OP_UI_CMD_VOLUME_DOWN;
}

static bool is_mute_key(uint8_t code)
{
    return code == CEC_OP_UI_CMD_MUTE || code == CEC_OP_UI_CMD_MUTE_FUNCTION ||
           code == CEC_OP_UI_CMD_RESTORE_VOLUME_FUNCTION;
}

void tdad_cec_amplifier_obey_key(TdadCecDevice *self, uint8_t code, int32_t count)
{
    const TdadCecAmplifierStatus *status = &self->amplifier->status;
    int32_t volume = status->volume;

    if (is_volume_key(code))
        volume += (code == CEC_OP_UI_CMD_VOLUME_UP ? count : -count) * self->config.volume_step;
    /*
     * Lowering the volume leaves the sound muted, so that the user can turn it down before
     * unmuting.
     */
    tdad_cec_amplifier_request(self, (uint8_t)CLAMP(volume, 0, TDAD_CEC_VOLUME_MAX),
                               code == CEC_OP_UI_CMD_MUTE_FUNCTION ||
                                   (code == CEC_OP_UI_CMD_MUTE && !status->muted) ||
                                   (code == CEC_OP_UI_CMD_VOLUME_DOWN && status->muted));
}

/* True if ARC is enabled and the box is plugged directly into the TV, as ARC requires. */
static bool can_receive_arc(TdadCecDevice *self)
{
    const uint16_t physical = tdad_cec_addresses_get_physical(self->addresses);

    return self->config.arc && physical != 0 && (physical & 0x0fff) == 0;
}

static void set_mode(TdadCecDevice *self, TdadPeer *cause, bool on)
{
    self->amplifier->status.system_audio = on;
    tdad_cec_device_announce(
        self, cause,
        &TDAD_CEC_MESSAGE(OWN, CEC_LOG_ADDR_BROADCAST, CEC_MSG_SET_SYSTEM_AUDIO_MODE, on));
    tdad_cec_device_notify(self);
}

static void end_arc(TdadCecDevice *self)
{
    self->amplifier->status.arc = false;
    TDAD_CEC_SEND(self, OWN, CEC_LOG_ADDR_TV, CEC_MSG_TERMINATE_ARC);
    tdad_cec_device_notify(self);
}

void tdad_cec_amplifier_set_system_audio(TdadCecDevice *self, TdadPeer *peer, bool on)
{
    if (on)
        tdad_cec_identity_set_power(self, peer, CEC_OP_POWER_STATUS_ON);
    set_mode(self, peer, on);
    /* Some TVs send their volume keys only once the amplifier has started ARC. */
    if (on && can_receive_arc(self) && !self->amplifier->status.arc)
        tdad_cec_device_announce(self, peer,
                                 &TDAD_CEC_MESSAGE(OWN, CEC_LOG_ADDR_TV, CEC_MSG_INITIATE_ARC));
    else if (!on && self->amplifier->status.arc)
        end_arc(self);
}

/*
 * Ends system audio mode, so that the TV plays the sound again, when the box goes to standby or
 * stops being an amplifier.
 */
static void on_device_changed(TdadCecDevice *self)
{
    const TdadCecAmplifierStatus *status = &self->amplifier->status;
    const bool playing = !tdad_cec_power_is_off(self->status.power) && is_configured(self);

    if (status->system_audio && !playing)
        set_mode(self, NULL, false);
    if (status->arc && !(playing && self->config.arc))
        end_arc(self);
}

/*
 * System Audio Mode Request turns the mode on if it names a source, and off if it has no operand.
 */
static void request_mode(TdadCecDevice *self, const TdadCecIncoming *in)
{
    const bool on = in->message->length >= 4;

    if (in->message->length == 3) {
        tdad_counters_add(self->context.counters, "messagesMalformed", 1);
    } else if (on && tdad_cec_physical_at(in->message, 2) == CEC_PHYS_ADDR_INVALID) {
        tdad_cec_device_refuse(self, in, CEC_OP_ABORT_INVALID_OP);
    } else {
        if (on)
            tdad_cec_routing_request_power(self, true, in->from);
        set_mode(self, NULL, on);
    }
}

static void give_mode(TdadCecDevice *self, const TdadCecIncoming *in)
{
    TDAD_CEC_REPLY(self, in, CEC_MSG_SYSTEM_AUDIO_MODE_STATUS,
                   self->amplifier->status.system_audio);
}

static void give_status(TdadCecDevice *self, const TdadCecIncoming *in)
{
    report_status(self, NULL, in->from);
}

/* A device may send the special level "no change" to learn whether the message is supported. */
static void set_level(TdadCecDevice *self, const TdadCecIncoming *in)
{
    if (in->operands[0] <= TDAD_CEC_VOLUME_MAX) {
        report_soon(self, in->from);
        tdad_cec_amplifier_request(self, in->operands[0], self->amplifier->status.muted);
    } else if (in->operands[0] != VOLUME_UNCHANGED) {
        tdad_cec_device_refuse(self, in, CEC_OP_ABORT_INVALID_OP);
    }
}

static void handle_arc(TdadCecDevice *self, const TdadCecIncoming *in)
{
    const uint8_t opcode = in->message->bytes[1];

    if (!self->config.arc) {
        tdad_cec_device_refuse(self, in, CEC_OP_ABORT_UNRECOGNIZED_OP);
    } else if (opcode == CEC_MSG_REPORT_ARC_TERMINATED && in->from == CEC_LOG_ADDR_TV) {
        self->amplifier->status.arc = false;
    } else if (in->from != CEC_LOG_ADDR_TV || !can_receive_arc(self)) {
        tdad_cec_device_refuse(self, in, CEC_OP_ABORT_INCORRECT_MODE);
    } else if (opcode == CEC_MSG_REQUEST_ARC_INITIATION) {
        tdad_cec_routing_request_power(self, true, in->from);
        TDAD_CEC_REPLY(self, in, CEC_MSG_INITIATE_ARC);
    } else if (opcode == CEC_MSG_REQUEST_ARC_TERMINATION) {
        end_arc(self);
    } else {
        self->amplifier->status.arc = true;
    }
    tdad_cec_device_notify(self);
}

static void press(TdadCecDevice *self, const TdadCecIncoming *in)
{
    TdadCecAmplifier *amplifier = self->amplifier;
    const uint8_t code = in->operands[0];
    const bool repeat = amplifier->key == code &&
                        tdad_cec_remote_get_current(self->remote, in->from, in->usec) != 0;

    amplifier->key = code;
    amplifier->key_down = is_volume_key(code) || is_mute_key(code);
    if (!amplifier->key_down)
        return;
    if (!repeat)
        amplifier->pressed_at = in->usec;
    else if (is_mute_key(code) || in->usec - amplifier->pressed_at < self->config.double_key_time)
        return;
    report_soon(self, in->from);
    tdad_cec_amplifier_obey_key(self, code, 1);
    /*
     * A mute key has its whole effect at the press, so the new status is reported to the TV at
     * once.
     */
    if (is_mute_key(code)) {
        tdad_timer_stop(amplifier->report_timer);
        report_status(self, NULL, in->from);
    }
}

static void release(TdadCecDevice *self, const TdadCecIncoming *in)
{
    if (!self->amplifier->key_down)
        return;
    self->amplifier->key_down = false;
    tdad_timer_stop(self->amplifier->report_timer);
    report_status(self, NULL, in->from);
}

bool tdad_cec_amplifier_handle(TdadCecDevice *self, const TdadCecIncoming *in)
{
    static const TdadCecHandler handlers[] = {
        {CEC_MSG_SYSTEM_AUDIO_MODE_REQUEST, request_mode},
        {CEC_MSG_GIVE_SYSTEM_AUDIO_MODE_STATUS, give_mode},
        {CEC_MSG_GIVE_AUDIO_STATUS, give_status},
        {CEC_MSG_SET_AUDIO_VOLUME_LEVEL, set_level},
        {CEC_MSG_REQUEST_ARC_INITIATION, handle_arc},
        {CEC_MSG_REQUEST_ARC_TERMINATION, handle_arc},
        {CEC_MSG_REPORT_ARC_INITIATED, handle_arc},
        {CEC_MSG_REPORT_ARC_TERMINATED, handle_arc},
    };
    const uint8_t opcode = in->message->bytes[1];

    if (tdad_cec_destination(in->message) != OWN || !is_configured(self))
        return false;
    /* Keys also go on to the handler that passes them to the box's clients. */
    if (opcode == CEC_MSG_USER_CONTROL_PRESSED)
        press(self, in);
    if (opcode == CEC_MSG_USER_CONTROL_RELEASED)
        release(self, in);
    for (size_t i = 0; i < G_N_ELEMENTS(handlers); i++) {
        if (handlers[i].opcode == opcode) {
            handlers[i].handle(self, in);
            return true;
        }
    }
    return false;
}

void tdad_cec_amplifier_init(TdadCecDevice *self)
{
    self->amplifier = g_new0(TdadCecAmplifier, 1);
    self->amplifier->status.volume = FIRST_VOLUME;
    self->amplifier->report_timer = tdad_timer_new(self->context.clock, send_due_report, self);
    g_signal_connect(self, "changed", G_CALLBACK(on_device_changed), NULL);
}

void tdad_cec_amplifier_clear(TdadCecDevice *self)
{
    tdad_timer_free(self->amplifier->report_timer);
    g_clear_pointer(&self->amplifier, g_free);
}
