/* Chooses the delays between attempts to connect. */
#pragma once

#include <stdint.h>

/*
 * All three fields are in microseconds. The caller sets `min` and `max`, and sets `limit` to 0 to
 * start again from `min`.
 */
typedef struct {
    int64_t min;
    int64_t max;
    int64_t limit; /* the upper bound of the last delay */
} MqttBackoff;

/*
 * Doubles `limit`, up to `max`, and returns a random delay between half the limit and the full
 * limit. The randomness keeps boxes that lost their broker at the same moment from all reconnecting
 * at once.
 */
int64_t mqtt_backoff_next(MqttBackoff *self);
