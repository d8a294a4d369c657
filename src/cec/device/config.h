/* The settings that say what kind of CEC device the box is. */
#pragma once

#include "base/keyfile.h"
#include "cec/device/quirks.h"

/* What fits in Set OSD Name. */
#define TDAD_CEC_NAME_MAX 14

typedef enum {
    TDAD_CEC_MENU_AUTO, /* except between two CEC 2.0 devices, where it is deprecated */
    TDAD_CEC_MENU_ALWAYS,
    TDAD_CEC_MENU_NEVER,
} TdadCecMenuControl;

typedef struct {
    char name[TDAD_CEC_NAME_MAX + 1];
    uint8_t version; /* CEC_OP_CEC_VERSION_* */
    uint32_t vendor; /* or CEC_VENDOR_ID_NONE */
    TdadCecMenuControl menu_control;
    bool deck_control;
    bool follow_standby;
    bool auto_scan;
    int64_t double_key_time;
    GPtrArray *quirks; /* the TdadCecQuirks to choose from; NULL if they are switched off */
    const TdadCecQuirks *forced_quirks; /* one of those, whatever the TV's vendor; or NULL */
} TdadCecDeviceConfig;

/* `config` starts zeroed, and must be cleared even after a failure. */
bool tdad_cec_device_config_read(TdadCecDeviceConfig *config, TdadSection *section, GError **error);
void tdad_cec_device_config_clear(TdadCecDeviceConfig *config);
