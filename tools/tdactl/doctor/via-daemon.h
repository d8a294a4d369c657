/* Examines a device by asking the daemon that owns it. Nothing is sent to the chip. */
#pragma once

#include "client/client.h"
#include "tdactl/doctor/findings.h"

/*
 * Reads the device's properties and counters, and adds what they show to `findings`. Returns false
 * only if a call to the daemon fails.
 */
bool ctl_examine_via_daemon(TdadClient *client, const char *device, CtlFindings *findings,
                            GError **error);
