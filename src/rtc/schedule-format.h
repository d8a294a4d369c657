/* Converts a schedule to and from the JSON that is stored in the clock state file. */
#pragma once

#include <jansson.h>

#include "rtc/schedule.h"

enum {
    TDAD_SCHEDULE_FORMAT = 2, /* format 1 is the same without repeating alarms */
};

/* Returns a new JSON object with the contents of `schedule`. */
json_t *tdad_schedule_to_json(const TdadSchedule *schedule);

/* Replaces `schedule` with the contents of `root`. On failure, `schedule` is unchanged. */
bool tdad_schedule_from_json(json_t *root, TdadSchedule *schedule, GError **error);
