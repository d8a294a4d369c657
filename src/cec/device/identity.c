/*
 * Answers questions about the box: its address, version, features, vendor, name and power status.
 */
#include "base/error.h"
#include "cec/device/cec-device-private.h"

static bool is_version_2(TdadCecDevice *self)
{
    return self->config.version >= CEC_OP_CEC_VERSION_2_0;
}

uint8_t tdad_cec_device_get_source_address(TdadCecDevice *self)
{
    const TdadCecAddressConfig *config = tdad_cec_addresses_get_config(self->addresses);

    for (size_t i = 0; i < config->count; i++) {
        const uint8_t address = tdad_cec_addresses_get_at(self->addresses, i);
        const uint8_t type = config->types[i];

        if (address != CEC_LOG_ADDR_UNREGISTERED &&
            (type == CEC_OP_PRIM_DEVTYPE_PLAYBACK || type == CEC_OP_PRIM_DEVTYPE_RECORD ||
             type == CEC_OP_PRIM_DEVTYPE_TUNER))
            return address;
    }
    return tdad_cec_addresses_get_primary(self->addresses);
}

static uint32_t get_vendor(TdadCecDevice *self)
{
    const TdadCecQuirks *quirks = tdad_cec_device_get_quirks(self);

    return quirks && quirks->report_vendor ? quirks->vendor : self->config.vendor;
}

TdadCecNeighbour tdad_cec_device_describe(TdadCecDevice *self, uint8_t address)
{
    TdadCecNeighbour entry = {
        .present = true,
        .type = tdad_cec_addresses_get_type_of(self->addresses, address),
        .version = self->config.version,
        .physical = tdad_cec_addresses_get_physical(self->addresses),
        .vendor = get_vendor(self),
    };

    g_strlcpy(entry.name, self->status.name, sizeof entry.name);
    return entry;
}

static TdadCecFeatures get_features(TdadCecDevice *self)
{
    static const uint8_t type_bits[] = {
        [CEC_OP_PRIM_DEVTYPE_TV] = CEC_OP_ALL_DEVTYPE_TV,
        [CEC_OP_PRIM_DEVTYPE_RECORD] = CEC_OP_ALL_DEVTYPE_RECORD,
        [CEC_OP_PRIM_DEVTYPE_TUNER] = CEC_OP_ALL_DEVTYPE_TUNER,
        [CEC_OP_PRIM_DEVTYPE_PLAYBACK] = CEC_OP_ALL_DEVTYPE_PLAYBACK,
        [CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM] = CEC_OP_ALL_DEVTYPE_AUDIOSYSTEM,
        [CEC_OP_PRIM_DEVTYPE_SWITCH] = CEC_OP_ALL_DEVTYPE_SWITCH,
        [CEC_OP_PRIM_DEVTYPE_PROCESSOR] = CEC_OP_ALL_DEVTYPE_SWITCH,
    };
    /* Advertise all of these menus, since the key for each is passed on to clients. */
    static const uint8_t menus =
        CEC_OP_FEAT_RC_SRC_HAS_DEV_ROOT_MENU | CEC_OP_FEAT_RC_SRC_HAS_DEV_SETUP_MENU |
        CEC_OP_FEAT_RC_SRC_HAS_CONTENTS_MENU | CEC_OP_FEAT_RC_SRC_HAS_MEDIA_TOP_MENU |
        CEC_OP_FEAT_RC_SRC_HAS_MEDIA_CONTEXT_MENU;
    const TdadCecAddressConfig *config = tdad_cec_addresses_get_config(self->addresses);
    TdadCecFeatures features = {.version = self->config.version};
    uint8_t configured = 0;

    for (size_t i = 0; i < config->count; i++)
        configured |= type_bits[config->types[i]];
    for (size_t type = 0; type < G_N_ELEMENTS(type_bits); type++) {
        features.all_types[type] = configured | type_bits[type];
        features.remote_profile[type] = menus;
        if (tdad_cec_controls_type_has_deck(self, (uint8_t)type))
            features.device_features[type] = CEC_OP_FEAT_DEV_HAS_DECK_CONTROL;
    }
    if (self->config.arc)
        features.device_features[CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM] =
            CEC_OP_FEAT_DEV_SOURCE_HAS_ARC_RX;
    features.remote_profile[CEC_OP_PRIM_DEVTYPE_TV] = CEC_OP_FEAT_RC_TV_PROFILE_NONE;
    return features;
}

static void report_features(TdadCecDevice *self, uint8_t own)
{
    const TdadCecFeatures features = get_features(self);
    const uint8_t type = tdad_cec_addresses_get_type_of(self->addresses, own);

    TDAD_CEC_SEND(self, own, CEC_LOG_ADDR_BROADCAST, CEC_MSG_REPORT_FEATURES, features.version,
                  features.all_types[type], features.remote_profile[type],
                  features.device_features[type]);
}

void tdad_cec_identity_update_adapter(TdadCecDevice *self)
{
    const TdadCecFeatures features = get_features(self);

    tdad_cec_adapter_set_features(tdad_cec_bus_get_adapter(self->bus), &features);
}

static void report_vendor(TdadCecDevice *self, uint8_t own)
{
    const uint32_t vendor = get_vendor(self);

    if (vendor != CEC_VENDOR_ID_NONE)
        TDAD_CEC_SEND(self, own, CEC_LOG_ADDR_BROADCAST, CEC_MSG_DEVICE_VENDOR_ID,
                      (uint8_t)(vendor >> 16), (uint8_t)(vendor >> 8), (uint8_t)vendor);
}

static void report_name(TdadCecDevice *self, TdadPeer *cause, uint8_t own, uint8_t to)
{
    TdadCecMessage message = TDAD_CEC_MESSAGE(own, to, CEC_MSG_SET_OSD_NAME);

    for (const char *c = self->status.name; *c; c++)
        message.bytes[message.length++] = (uint8_t)*c;
    tdad_cec_device_announce(self, cause, &message);
}

void tdad_cec_identity_announce_features(TdadCecDevice *self)
{
    for (uint8_t own = 0; own < CEC_LOG_ADDR_BROADCAST; own++)
        if (tdad_cec_device_owns(self, own) && is_version_2(self))
            report_features(self, own);
}

void tdad_cec_identity_announce_vendor(TdadCecDevice *self)
{
    for (uint8_t own = 0; own < CEC_LOG_ADDR_BROADCAST; own++)
        report_vendor(self, own);
}

/*
 * The box's vendor ID changes if the TV's quirks make it report the TV's own. The new ID is
 * broadcast, because a TV that has already asked for it will not ask again.
 */
void tdad_cec_identity_check_vendor(TdadCecDevice *self)
{
    if (self->reported_vendor == get_vendor(self))
        return;
    self->reported_vendor = get_vendor(self);
    tdad_cec_identity_announce_vendor(self);
}

bool tdad_cec_device_set_name(TdadCecDevice *self, TdadPeer *peer, const char *name, GError **error)
{
    if (!*name) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "the name is empty; give 1 to %d characters", TDAD_CEC_NAME_MAX);
        return false;
    }
    if (!tdad_cec_text_check(name, TDAD_CEC_NAME_MAX, error))
        return false;
    if (g_str_equal(self->status.name, name))
        return true;
    g_strlcpy(self->status.name, name, sizeof self->status.name);
    for (uint8_t own = CEC_LOG_ADDR_TV + 1; own < CEC_LOG_ADDR_BROADCAST; own++)
        report_name(self, peer, own, CEC_LOG_ADDR_TV);
    tdad_cec_device_notify(self);
    return true;
}

static void broadcast_power(TdadCecDevice *self, TdadPeer *cause, uint8_t power, bool replace)
{
    for (uint8_t own = 0; own < CEC_LOG_ADDR_BROADCAST && is_version_2(self); own++) {
        const TdadCecMessage report =
            TDAD_CEC_MESSAGE(own, CEC_LOG_ADDR_BROADCAST, CEC_MSG_REPORT_POWER_STATUS, power);

        if (replace)
            tdad_cec_device_announce(self, cause, &report);
        else if (!self->closed && tdad_cec_device_owns(self, own))
            tdad_cec_bus_announce(self->bus, cause, &report);
    }
}

void tdad_cec_identity_set_power(TdadCecDevice *self, TdadPeer *cause, uint8_t power)
{
    /* cec-compliance fails a device that goes to standby without reporting the transition. */
    const bool via_transition =
        self->status.power == CEC_OP_POWER_STATUS_ON && power == CEC_OP_POWER_STATUS_STANDBY;

    if (self->status.power == power)
        return;
    if (via_transition)
        broadcast_power(self, cause, CEC_OP_POWER_STATUS_TO_STANDBY, true);
    self->status.power = power;
    broadcast_power(self, cause, power, !via_transition);
    tdad_cec_device_notify(self);
}

static void give_physical_address(TdadCecDevice *self, const TdadCecIncoming *in)
{
    const uint16_t physical = tdad_cec_addresses_get_physical(self->addresses);

    TDAD_CEC_SEND(self, in->own, CEC_LOG_ADDR_BROADCAST, CEC_MSG_REPORT_PHYSICAL_ADDR,
                  TDAD_CEC_PHYSICAL(physical),
                  tdad_cec_addresses_get_type_of(self->addresses, in->own));
}

static void give_version(TdadCecDevice *self, const TdadCecIncoming *in)
{
    TDAD_CEC_REPLY(self, in, CEC_MSG_CEC_VERSION, self->config.version);
}

static void give_features(TdadCecDevice *self, const TdadCecIncoming *in)
{
    if (is_version_2(self))
        report_features(self, in->own);
    else
        tdad_cec_device_refuse(self, in, CEC_OP_ABORT_UNRECOGNIZED_OP);
}

static void give_vendor(TdadCecDevice *self, const TdadCecIncoming *in)
{
    if (get_vendor(self) != CEC_VENDOR_ID_NONE)
        report_vendor(self, in->own);
    else
        tdad_cec_device_refuse(self, in, CEC_OP_ABORT_UNRECOGNIZED_OP);
}

static void give_name(TdadCecDevice *self, const TdadCecIncoming *in)
{
    if (in->from != CEC_LOG_ADDR_UNREGISTERED)
        report_name(self, NULL, in->own, in->from);
}

static void give_power(TdadCecDevice *self, const TdadCecIncoming *in)
{
    TDAD_CEC_REPLY(self, in, CEC_MSG_REPORT_POWER_STATUS, self->status.power);
}

/* CEC defines the Abort message for tests, and requires Feature Abort as its answer. */
static void refuse(TdadCecDevice *self, const TdadCecIncoming *in)
{
    tdad_cec_device_refuse(self, in, CEC_OP_ABORT_REFUSED);
}

/*
 * Accepts a report that devices may send unasked. It has already reached the table of devices and
 * the clients, so nothing is left to do.
 */
static void accept_report(TdadCecDevice *self, const TdadCecIncoming *in)
{
}

const TdadCecHandler tdad_cec_identity_handlers[] = {
    {CEC_MSG_GIVE_PHYSICAL_ADDR, give_physical_address},
    {CEC_MSG_GET_CEC_VERSION, give_version},
    {CEC_MSG_GIVE_FEATURES, give_features},
    {CEC_MSG_GIVE_DEVICE_VENDOR_ID, give_vendor},
    {CEC_MSG_GIVE_OSD_NAME, give_name},
    {CEC_MSG_GIVE_DEVICE_POWER_STATUS, give_power},
    {CEC_MSG_ABORT, refuse},
    {CEC_MSG_FEATURE_ABORT, accept_report},
    {CEC_MSG_CEC_VERSION, accept_report},
    {CEC_MSG_SET_OSD_NAME, accept_report},
    {CEC_MSG_REPORT_POWER_STATUS, accept_report},
    {CEC_MSG_REPORT_AUDIO_STATUS, accept_report},
    {0},
};
