/* The options with which the doctor and the self-test are told where a chip is. */
#pragma once

#include "tdactl/ctl.h"
#include "tdactl/doctor/probe.h"

/* The entries of a command's CTL_OPTIONS() that ctl_target_read() reads. */
#define CTL_TARGET_OPTIONS                                                                         \
    {"config", "FILE", "Read the devices from this configuration file"},                           \
        {"bus", "PATH", "Examine this I2C bus, with no configuration"},                            \
        {"address", "ADDRESS",                                                                     \
         "The chip's I2C address; with --bus, the default is the first that answers",              \
         "0x34 0x35 0x36 0x37"},                                                                   \
        {"interrupt-line", "LINE", "The GPIO line for INT, as CHIP:OFFSET or by name"},            \
        {"interrupt-active", "low|high", "The polarity that INT should have"},                     \
    {                                                                                              \
        "standby-line", "LINE", "The GPIO line for a TDA9951's SBY"                                \
    }

/* Returns true if any of those options was given. */
bool ctl_target_is_named(Ctl *ctl);

/* Fails with a usage error if the options contradict each other. */
bool ctl_target_check_options(Ctl *ctl, GError **error);

/*
 * Fills `target` from the options. Keys that no option gives are taken from `section`, which may be
 * NULL. Clear `target` afterwards, even on failure.
 */
bool ctl_target_read(Ctl *ctl, TdadSection *section, CtlTarget *target, GError **error);
void ctl_target_clear(CtlTarget *target);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CtlTarget, ctl_target_clear)
