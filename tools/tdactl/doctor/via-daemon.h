/* Examines a device through the daemon that owns it, with nothing sent to the chip. */
#pragma once

#include "client/client.h"
#include "tdactl/doctor/findings.h"

bool ctl_examine_via_daemon(TdadClient *client, const char *device, CtlFindings *findings,
                            GError **error);
