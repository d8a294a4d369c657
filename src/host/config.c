/* Reads the settings for the host's suspend and power-off. All of them are off by default. */
#include "host/config.h"

bool tdad_host_config_read(TdadHostConfig *config, TdadSection *section, GError **error)
{
    const struct {
        const char *key;
        bool *value;
    } switches[] = {
        {"TvStandbyOnSuspend", &config->tv_standby_on_suspend},
        {"TvStandbyOnPowerOff", &config->tv_standby_on_power_off},
        {"TvWakeOnResume", &config->tv_wake_on_resume},
        {"SuspendOnTvStandby", &config->suspend_on_tv_standby},
        {"ChipStandbyOnSuspend", &config->chip_standby_on_suspend},
        {"StandbyCutsPower", &config->standby_cuts_power},
        {"AssumeChosenOnWake", &config->assume_chosen_on_wake},
    };

    *config = (TdadHostConfig){0};
    for (size_t i = 0; i < G_N_ELEMENTS(switches); i++)
        if (!tdad_section_get_bool(section, switches[i].key, switches[i].value, error))
            return false;
    if (!tdad_section_get_int(section, "ReturnToStandbySec", 0, 3600,
                              &config->return_to_standby_sec, error))
        return false;
    if (config->chip_standby_on_suspend && config->standby_cuts_power)
        return tdad_section_fail(section, "ChipStandbyOnSuspend", error,
                                 "with StandbyCutsPower=yes, this would cut the power of a host "
                                 "that is being suspended; switch one of them off");
    return true;
}
