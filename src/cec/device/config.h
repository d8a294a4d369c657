/* The configuration of the CEC device: its name, version, vendor ID, features and quirks. */
#pragma once

#include "base/keyfile.h"
#include "cec/device/key-renames.h"
#include "cec/device/quirks.h"

/* The longest name that fits in a Set OSD Name message. */
#define TDAD_CEC_NAME_MAX 14

typedef enum {
    TDAD_CEC_MENU_AUTO, /* on, except between two CEC 2.0 devices, where it is deprecated */
    TDAD_CEC_MENU_ALWAYS,
    TDAD_CEC_MENU_NEVER,
} TdadCecMenuControl;

typedef struct {
    char name[TDAD_CEC_NAME_MAX + 1];
    uint8_t version; /* CEC_OP_CEC_VERSION_* */
    uint32_t vendor; /* the vendor ID, or CEC_VENDOR_ID_NONE */
    TdadCecMenuControl menu_control;
    bool deck_control;
    bool follow_standby;
    bool auto_scan;
    bool arc;
    int32_t volume_step;
    bool tv_silent_in_standby;
    int64_t tv_poll_interval; /* 0 if the TV is not polled */
    int64_t double_key_time;
    TdadCecKeyRenames key_renames;
    int64_t key_release_time;
    GPtrArray *quirks; /* the TdadCecQuirks of all known vendors; NULL if quirks are switched off */
    /* The entry of `quirks` to use for any TV, or NULL to choose by the TV's vendor ID. */
    const TdadCecQuirks *forced_quirks;
} TdadCecDeviceConfig;

/*
 * Reads the settings into `config`, which must start zeroed and must be cleared even after a
 * failure.
 */
bool tdad_cec_device_config_read(TdadCecDeviceConfig *config, TdadSection *section, GError **error);
void tdad_cec_device_config_clear(TdadCecDeviceConfig *config);
