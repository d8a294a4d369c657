/* Examines a device by asking the daemon that owns it. */
#pragma once

#include "client/client.h"
#include "tdactl/doctor/findings.h"

/*
 * Reads the device's properties and counters, examines CEC, and adds the results to `findings`.
 * Returns false only if a call to the daemon fails.
 */
bool ctl_examine_via_daemon(TdadClient *client, const char *device, CtlFindings *findings,
                            GError **error);
