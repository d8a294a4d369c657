/* Encodes an event as the Varlink reply that subscribers receive. */
#pragma once

#include "api/event.h"

/*
 * Returns the reply, including its terminating NUL. Its "event" field is the object that
 * tdad_json_from_event() would make.
 */
GBytes *tdad_varlink_event_encode(const TdadEvent *event);
