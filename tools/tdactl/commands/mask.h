/* Hides which key was pressed, wherever an event shows it: keys spell out PINs and passwords. */
#pragma once

#include "api/event.h"

/*
 * The event's values with every key turned into one fixed key of its kind, so that they can still
 * be replayed. NULL for an event that shows no key.
 */
GVariant *ctl_mask_keys(const TdadEvent *event);
