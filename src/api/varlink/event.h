/* An event as the reply that a subscriber gets. */
#pragma once

#include "api/event.h"

/* With its NUL. The object in it is the one that tdad_json_from_event() makes. */
GBytes *tdad_varlink_event_encode(const TdadEvent *event);
