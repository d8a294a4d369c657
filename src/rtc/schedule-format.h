/* A schedule as it is stored. docs/clock.md describes the format. */
#pragma once

#include <jansson.h>

#include "rtc/schedule.h"

enum {
    TDAD_SCHEDULE_FORMAT = 1,
};

json_t *tdad_schedule_to_json(const TdadSchedule *schedule);

/* Replaces `schedule`, or fails and leaves it as it was. */
bool tdad_schedule_from_json(json_t *root, TdadSchedule *schedule, GError **error);
