/* The settings that tie the host's power to the TV's and to the chip's Standby. */
#pragma once

#include "base/keyfile.h"

typedef struct {
    bool tv_standby_on_suspend;
    bool tv_standby_on_power_off;
    bool tv_wake_on_resume;
    bool suspend_on_tv_standby;
    bool chip_standby_on_suspend;
    bool standby_cuts_power;
} TdadHostConfig;

bool tdad_host_config_read(TdadHostConfig *config, TdadSection *section, GError **error);
