/* Checks and completes the argument of CEC_ADAP_S_LOG_ADDRS. */
#include "configuration.h"

#include <stdio.h>
#include <string.h>

enum {
    RESERVED_DEVICE_TYPE = 2,
    VENDOR_ID_MAX = 0xffffff,
    KNOWN_FLAGS = CEC_LOG_ADDRS_FL_ALLOW_UNREG_FALLBACK | CEC_LOG_ADDRS_FL_ALLOW_RC_PASSTHRU |
                  CEC_LOG_ADDRS_FL_CDC_ONLY,
};

static const struct {
    uint16_t addresses;
    uint8_t primary;
    uint8_t all;
} types[] = {
    [CEC_LOG_ADDR_TYPE_TV] = {CEC_LOG_ADDR_MASK_TV, CEC_OP_PRIM_DEVTYPE_TV, CEC_OP_ALL_DEVTYPE_TV},
    [CEC_LOG_ADDR_TYPE_RECORD] = {CEC_LOG_ADDR_MASK_RECORD, CEC_OP_PRIM_DEVTYPE_RECORD,
                                  CEC_OP_ALL_DEVTYPE_RECORD},
    [CEC_LOG_ADDR_TYPE_TUNER] = {CEC_LOG_ADDR_MASK_TUNER, CEC_OP_PRIM_DEVTYPE_TUNER,
                                 CEC_OP_ALL_DEVTYPE_TUNER},
    [CEC_LOG_ADDR_TYPE_PLAYBACK] = {CEC_LOG_ADDR_MASK_PLAYBACK, CEC_OP_PRIM_DEVTYPE_PLAYBACK,
                                    CEC_OP_ALL_DEVTYPE_PLAYBACK},
    [CEC_LOG_ADDR_TYPE_AUDIOSYSTEM] = {CEC_LOG_ADDR_MASK_AUDIOSYSTEM,
                                       CEC_OP_PRIM_DEVTYPE_AUDIOSYSTEM,
                                       CEC_OP_ALL_DEVTYPE_AUDIOSYSTEM},
    [CEC_LOG_ADDR_TYPE_SPECIFIC] = {CEC_LOG_ADDR_MASK_SPECIFIC},
    [CEC_LOG_ADDR_TYPE_UNREGISTERED] = {CEC_LOG_ADDR_MASK_UNREGISTERED},
};

void run_configuration_init(struct cec_log_addrs *self, uint8_t address, const char *name)
{
    uint8_t type = CEC_LOG_ADDR_TYPE_PLAYBACK;

    for (uint8_t each = 0; each < CEC_LOG_ADDR_TYPE_SPECIFIC; each++)
        if (types[each].addresses >> address & 1)
            type = each;
    *self = (struct cec_log_addrs){
        .cec_version = CEC_OP_CEC_VERSION_1_4,
        .num_log_addrs = 1,
        .vendor_id = CEC_VENDOR_ID_NONE,
        .primary_device_type = {types[type].primary},
        .log_addr_type = {type},
        .all_device_types = {types[type].all},
    };
    snprintf(self->osd_name, sizeof self->osd_name, "%s", name);
}

/*
 * The features are two lists of bytes, the RC profile and the device features. Each list ends with
 * a byte whose extension bit is clear.
 */
size_t run_configuration_feature_length(const struct cec_log_addrs *self)
{
    unsigned ends = 0;

    for (size_t i = 0; i < sizeof self->features[0]; i++)
        if (!(self->features[0][i] & CEC_OP_FEAT_EXT) && ++ends == 2)
            return i + 1;
    return 0;
}

static bool is_valid(const struct cec_log_addrs *self)
{
    return self->num_log_addrs == 1 &&
           (self->vendor_id == CEC_VENDOR_ID_NONE || self->vendor_id <= VENDOR_ID_MAX) &&
           (self->cec_version == CEC_OP_CEC_VERSION_1_4 ||
            self->cec_version == CEC_OP_CEC_VERSION_2_0) &&
           self->log_addr_type[0] <= CEC_LOG_ADDR_TYPE_UNREGISTERED &&
           self->primary_device_type[0] <= CEC_OP_PRIM_DEVTYPE_PROCESSOR &&
           self->primary_device_type[0] != RESERVED_DEVICE_TYPE &&
           run_configuration_feature_length(self) > 0;
}

bool run_configuration_check(struct cec_log_addrs *self)
{
    struct cec_log_addrs clean = RUN_NO_CONFIGURATION;

    if (self->flags & CEC_LOG_ADDRS_FL_CDC_ONLY)
        *self = (struct cec_log_addrs){
            .cec_version = self->cec_version,
            .num_log_addrs = 1,
            .vendor_id = CEC_VENDOR_ID_NONE,
            .flags = self->flags,
            .primary_device_type = {CEC_OP_PRIM_DEVTYPE_SWITCH},
            .log_addr_type = {CEC_LOG_ADDR_TYPE_UNREGISTERED},
        };
    if (!is_valid(self))
        return false;
    clean.cec_version = self->cec_version;
    clean.num_log_addrs = 1;
    clean.vendor_id = self->vendor_id;
    clean.flags = self->flags & KNOWN_FLAGS;
    memcpy(clean.osd_name, self->osd_name, sizeof clean.osd_name - 1);
    clean.primary_device_type[0] = self->primary_device_type[0];
    clean.log_addr_type[0] = self->log_addr_type[0];
    clean.all_device_types[0] = self->all_device_types[0];
    memcpy(clean.features[0], self->features[0], run_configuration_feature_length(self));
    *self = clean;
    return true;
}

uint16_t run_configuration_candidates(const struct cec_log_addrs *self, uint16_t physical)
{
    /* Only the root of the HDMI tree can have the TV's address. Any other TV takes address 14. */
    if (self->log_addr_type[0] == CEC_LOG_ADDR_TYPE_TV && physical != 0)
        return CEC_LOG_ADDR_MASK_SPECIFIC;
    return types[self->log_addr_type[0]].addresses;
}
