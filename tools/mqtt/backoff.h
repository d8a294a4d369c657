/* Chooses the delays between attempts to connect. */
#pragma once

#include <stdint.h>

/* All three are microseconds. Set `min` and `max`; set `limit` to 0 to start again from `min`. */
typedef struct {
    int64_t min;
    int64_t max;
    int64_t limit; /* the upper bound of the last delay */
} MqttBackoff;

/*
 * Doubles the limit, up to `max`, and returns a random delay between half of it and all of it. The
 * randomness keeps boxes that lost their broker together from returning together.
 */
int64_t mqtt_backoff_next(MqttBackoff *self);
