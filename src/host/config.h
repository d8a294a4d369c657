/* The settings that link the host's suspend and power-off to the TV and to the chip's Standby. */
#pragma once

#include "base/keyfile.h"

typedef struct {
    bool tv_standby_on_suspend;
    bool tv_standby_on_power_off;
    bool tv_wake_on_resume;
    bool suspend_on_tv_standby;
    bool chip_standby_on_suspend;
    bool standby_cuts_power;
    bool assume_chosen_on_wake;
    int32_t return_to_standby_sec; /* 0 if the box stays awake */
} TdadHostConfig;

/* Reads the settings from a device's section. Fails on a bad value or an unsafe combination. */
bool tdad_host_config_read(TdadHostConfig *config, TdadSection *section, GError **error);
