/* Selects the quirks for the TV's vendor, and applies their rules to the TV's messages. */
#include "cec/device/cec-device-private.h"
#include "cec/line/request.h"

const TdadCecQuirks *tdad_cec_device_get_quirks(TdadCecDevice *self)
{
    if (!self->config.quirks || self->config.forced_quirks)
        return self->config.forced_quirks;
    return tdad_cec_quirks_find(self->config.quirks, self->tv_vendor);
}

bool tdad_cec_vendors_is_silent_in_standby(TdadCecDevice *self, uint8_t address)
{
    const TdadCecQuirks *quirks = tdad_cec_device_get_quirks(self);

    return address == CEC_LOG_ADDR_TV &&
           (self->config.tv_silent_in_standby || (quirks && quirks->silent_in_standby));
}

bool tdad_cec_device_note_silence(TdadCecDevice *self, uint8_t address)
{
    /* A missing reply proves nothing if the box was unable to receive messages. */
    if (!self->listening || !tdad_cec_vendors_is_silent_in_standby(self, address))
        return false;
    tdad_cec_facts_set(self->facts, address, TDAD_CEC_FACT_POWER, CEC_OP_POWER_STATUS_STANDBY);
    return true;
}

/*
 * Chooses the quirks for a message. Vendor Command With ID names its vendor. For any other message,
 * the quirks of the TV's vendor apply, and only if the TV sent it.
 */
static const TdadCecQuirks *choose_quirks(TdadCecDevice *self, const TdadCecIncoming *in)
{
    const bool from_tv = in->from == CEC_LOG_ADDR_TV;

    if (in->message->bytes[1] != CEC_MSG_VENDOR_COMMAND_WITH_ID || !self->config.quirks ||
        self->config.forced_quirks || in->from == CEC_LOG_ADDR_UNREGISTERED)
        return from_tv ? tdad_cec_device_get_quirks(self) : NULL;

    const TdadCecQuirks *named = tdad_cec_quirks_find(
        self->config.quirks,
        (uint32_t)(in->operands[0] << 16 | in->operands[1] << 8 | in->operands[2]));

    if (named && from_tv && self->tv_vendor == CEC_VENDOR_ID_NONE) {
        self->tv_vendor = named->vendor;
        tdad_cec_identity_check_vendor(self);
        tdad_cec_device_notify(self);
    }
    return named || !from_tv ? named : tdad_cec_device_get_quirks(self);
}

static void reply(TdadCecDevice *self, const TdadCecIncoming *in, TdadCecMessage message)
{
    const TdadCecOpcode *entry = tdad_cec_opcode_find(message.bytes[1]);
    const bool broadcast = entry && entry->addressing == TDAD_CEC_BROADCAST;

    message.bytes[0] = (uint8_t)(in->own << 4 | (broadcast ? CEC_LOG_ADDR_BROADCAST : in->from));
    tdad_cec_device_send(self, &message);
}

static bool apply_rules(TdadCecDevice *self, const TdadCecIncoming *in)
{
    const TdadCecQuirks *quirks = choose_quirks(self, in);

    if (!quirks)
        return false;

    const TdadCecQuirkRule *rule =
        tdad_cec_quirks_match(quirks, in->message, self->status.active_source);

    if (!rule || (in->from != CEC_LOG_ADDR_TV &&
                  (rule->action == TDAD_CEC_QUIRK_TV_ON || rule->action == TDAD_CEC_QUIRK_TV_OFF)))
        return false;
    switch (rule->action) {
    case TDAD_CEC_QUIRK_REPLY:
        reply(self, in, rule->reply);
        break;
    case TDAD_CEC_QUIRK_KEY:
        tdad_cec_remote_press(self->remote, in->from, rule->key, in->usec);
        break;
    case TDAD_CEC_QUIRK_RELEASE:
        tdad_cec_remote_release(self->remote, in->from, in->usec);
        break;
    case TDAD_CEC_QUIRK_REPORT_POWER:
        TDAD_CEC_REPLY(self, in, CEC_MSG_REPORT_POWER_STATUS, self->status.power);
        break;
    case TDAD_CEC_QUIRK_TV_ON:
        tdad_cec_tv_watch_note_on(self->tv_watch);
        break;
    case TDAD_CEC_QUIRK_TV_OFF:
        tdad_cec_routing_tv_off(self);
        break;
    case TDAD_CEC_QUIRK_IGNORE:
        break;
    }
    return true;
}

static void on_vendor_asked(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadCecDevice) self = data;
    const TdadCecMessage message = self->deferred;
    const TdadCecIncoming in = {&message, message.bytes + 2, CEC_LOG_ADDR_TV,
                                tdad_cec_destination(&message), tdad_cec_device_now(self)};

    self->deferred.length = 0;
    if (!self->closed && !apply_rules(self, &in))
        tdad_cec_device_refuse(self, &in, CEC_OP_ABORT_UNRECOGNIZED_OP);
}

/*
 * Holds back a message that only a vendor quirk could explain, and asks for the TV's vendor ID
 * before refusing it. The wait is short enough that the box can still answer the message in time.
 */
static bool defer(TdadCecDevice *self, const TdadCecIncoming *in)
{
    const uint8_t opcode = in->message->bytes[1];

    if (in->from != CEC_LOG_ADDR_TV || self->tv_vendor != CEC_VENDOR_ID_NONE ||
        !self->config.quirks || self->config.forced_quirks || self->deferred.length ||
        tdad_cec_is_broadcast(in->message) || self->expected[opcode] & 1u << in->from ||
        (opcode != CEC_MSG_VENDOR_COMMAND && opcode != CEC_MSG_VENDOR_REMOTE_BUTTON_DOWN))
        return false;
    self->deferred = *in->message;
    tdad_cec_request_async(self->bus, NULL, TDAD_CEC_URGENT,
                           &TDAD_CEC_MESSAGE(in->own, in->from, CEC_MSG_GIVE_DEVICE_VENDOR_ID),
                           CEC_MSG_DEVICE_VENDOR_ID, TDAD_CEC_REPLY_TIMEOUT / 2, on_vendor_asked,
                           g_object_ref(self));
    return true;
}

bool tdad_cec_vendors_handle(TdadCecDevice *self, const TdadCecIncoming *in)
{
    return apply_rules(self, in) || defer(self, in);
}
