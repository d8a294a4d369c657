/*
 * The chip does not pass on the CEC message that wakes it from Standby. This object finds out
 * afterwards whether the TV has selected the box's input, and can send the box back to sleep if
 * not.
 */
#pragma once

#include "host/config.h"
#include "host/parts.h"

#define TDAD_TYPE_AFTER_WAKE (tdad_after_wake_get_type())
G_DECLARE_FINAL_TYPE(TdadAfterWake, tdad_after_wake, TDAD, AFTER_WAKE, GObject)

/*
 * Creates the object. `parts` must include the RTC and Standby services. `parts` and `config` are
 * borrowed until the object is closed.
 */
TdadAfterWake *tdad_after_wake_new(const TdadHostParts *parts, const TdadHostConfig *config);
void tdad_after_wake_close(TdadAfterWake *self);
