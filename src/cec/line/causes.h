/* Replaces the message of a CEC error if the box's own hardware is the real cause. */
#pragma once

#include "cec/line/bus.h"

/*
 * A missing reply or address looks like the fault of the TV or the cable, even if the chip is in
 * Standby or the line is down. In such a case this rewrites the message of `error`, which may be
 * NULL. The code is kept, because programs act on it.
 */
void tdad_cec_name_cause(TdadCecBus *bus, GError *error);
