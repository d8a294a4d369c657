/* What the alarm and timer commands share: the action, and times by the chip's clock. */
#pragma once

#include "tdactl/ctl.h"

#define CTL_ACTION_OPTION                                                                          \
    {                                                                                              \
        "action", "ACTION", "wake (the default) ends Standby; standby begins it", "wake standby"   \
    }

/* The value of --action, as the API takes it. */
const char *ctl_option_action(Ctl *ctl, GError **error);

bool ctl_get_chip_time(Ctl *ctl, int64_t *time, GError **error);

/* Shows the one result of a method such as "Clock1.ListAlarms" as a table, or else `empty`. */
bool ctl_list_deadlines(Ctl *ctl, const char *member, const char *key, const char *empty,
                        GError **error);
