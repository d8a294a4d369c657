/* Exponential back-off with jitter. */
#include "backoff.h"

#include <glib.h>

int64_t mqtt_backoff_next(MqttBackoff *self)
{
    self->limit = MAX(self->min, MIN(2 * self->limit, self->max));
    return (int64_t)((double)self->limit * g_random_double_range(0.5, 1));
}
