/* Helpers for the alarm, timer and clock commands. */
#pragma once

#include "tdactl/ctl.h"

#define CTL_ACTION_OPTION                                                                          \
    {                                                                                              \
        "action", "ACTION", "wake (the default) leaves Standby; standby enters it", "wake standby" \
    }

/* Returns the value of --action: "wake", which is the default, or "standby". NULL is an error. */
const char *ctl_option_action(Ctl *ctl, GError **error);

/* Reads the chip's RTC, in Unix seconds. */
bool ctl_get_chip_time(Ctl *ctl, int64_t *time, GError **error);

/*
 * Calls a method such as "Clock1.ListAlarms", and adds the records that it returns to the result as
 * a table named `key`. If there are none, the text shows `empty`.
 */
bool ctl_show_schedule(Ctl *ctl, const char *member, const char *key, const char *empty,
                       GError **error);
