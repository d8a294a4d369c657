/*
 * Examines CEC through the daemon: the cable, the line, the box's addresses and the TV's answers.
 * It sends only polls and questions, so it wakes no device and switches no input.
 */
#pragma once

#include "client/client.h"
#include "tdactl/doctor/findings.h"

/*
 * Adds findings about the device's CEC. Returns false only if the device's properties cannot be
 * read.
 */
bool ctl_examine_room(TdadClient *client, const char *device, bool kernel_adapter,
                      CtlFindings *findings, GError **error);
