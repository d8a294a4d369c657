/* Hides which key was pressed in recorded events, because keys can spell out PINs and passwords. */
#pragma once

#include "api/event.h"

/*
 * Returns a copy of the event's values in which each key is replaced by one fixed key, so that the
 * event can still be replayed, and in which the display's content is blank. Returns NULL if the
 * event reveals no key.
 */
GVariant *ctl_mask_keys(const TdadEvent *event);
