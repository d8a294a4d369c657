/* Examines the HDMI cable: its hot-plug signal, and the physical address in the EDID. */
#pragma once

#include "base/keyfile.h"
#include "tdactl/doctor/findings.h"

/* Each address is CEC_PHYS_ADDR_INVALID if it is unknown. */
typedef struct {
    bool connected;
    uint16_t edid_address;
    uint16_t box_address; /* the physical address that the box uses */
} CtlCable;

/* Adds a finding about a cable whose state is known. */
void ctl_check_cable(const CtlCable *cable, CtlFindings *findings);

/* Adds the finding for a device that has no source of hot plug or an EDID. */
void ctl_report_cable_unknown(CtlFindings *findings);

/* Adds `text`, which says why there is no usable EDID, as a problem that has a remedy. */
void ctl_report_port_problem(const char *text, CtlFindings *findings);

/*
 * Reads the EDID of the device that `section` configures, without a daemon. It drives no GPIO line,
 * so an EDID behind a level shifter is not read. `section` may be NULL.
 */
void ctl_probe_cable(TdadSection *section, CtlFindings *findings);
