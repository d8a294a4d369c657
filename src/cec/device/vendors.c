/* Selects the quirks for the TV's vendor, and applies their rules to the TV's messages. */
#include "cec/device/cec-device-private.h"

const TdadCecQuirks *tdad_cec_device_get_quirks(TdadCecDevice *self)
{
    if (!self->config.quirks || self->config.forced_quirks)
        return self->config.forced_quirks;
    return tdad_cec_quirks_find(self->config.quirks, self->tv_vendor);
}

static void reply(TdadCecDevice *self, const TdadCecIncoming *in, TdadCecMessage message)
{
    const TdadCecOpcode *entry = tdad_cec_opcode_find(message.bytes[1]);
    const bool broadcast = entry && entry->addressing == TDAD_CEC_BROADCAST;

    message.bytes[0] = (uint8_t)(in->own << 4 | (broadcast ? CEC_LOG_ADDR_BROADCAST : in->from));
    tdad_cec_device_send(self, &message);
}

bool tdad_cec_vendors_handle(TdadCecDevice *self, const TdadCecIncoming *in)
{
    const TdadCecQuirks *quirks = tdad_cec_device_get_quirks(self);

    if (!quirks || in->from != CEC_LOG_ADDR_TV)
        return false;

    const TdadCecQuirkRule *rule =
        tdad_cec_quirks_match(quirks, in->message, self->status.active_source);

    if (!rule)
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
        tdad_cec_facts_set(self->facts, in->from, TDAD_CEC_FACT_POWER, CEC_OP_POWER_STATUS_ON);
        break;
    case TDAD_CEC_QUIRK_TV_OFF:
        tdad_cec_routing_tv_off(self);
        break;
    case TDAD_CEC_QUIRK_IGNORE:
        break;
    }
    return true;
}
