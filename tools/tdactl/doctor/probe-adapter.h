/* Examines a kernel CEC adapter directly, when no daemon owns it. */
#pragma once

#include "tdactl/doctor/findings.h"

/*
 * Examines the adapter that is open as `fd`, and changes none of its settings. The line is polled
 * only if some program has left the adapter configured, as the kernel sends nothing otherwise.
 */
void ctl_probe_adapter(int fd, CtlFindings *findings);
