/*
 * Examines the CEC line with polling messages. A poll has no opcode, so it wakes no device and
 * changes nothing.
 */
#pragma once

#include <stdint.h>

#include "tdactl/doctor/findings.h"

/* Polls one logical address. A missing acknowledgement is not an error. Errors are TDAD_ERROR. */
typedef bool (*CtlPoll)(gpointer data, uint8_t address, bool *present, GError **error);

typedef struct {
    bool works;       /* a device acknowledged a poll, and no poll failed on every attempt */
    uint16_t present; /* bit N is set if another device acknowledged logical address N */
} CtlSurvey;

/* Polls every address except those in the mask `own`, and adds a finding about the line. */
CtlSurvey ctl_examine_line(CtlPoll poll, gpointer data, uint16_t own, CtlFindings *findings);

/*
 * Returns true if the TV acknowledged its poll. Otherwise it adds a finding that says what the TV's
 * absence means.
 */
bool ctl_check_tv_is_present(const CtlSurvey *survey, uint16_t own, CtlFindings *findings);

/* Formats a mask of logical addresses as in "0, 4, 5". */
char *ctl_format_address_mask(uint16_t mask);

/*
 * Examines the CEC line and the TV's presence without a daemon, and adds a note that lists the
 * checks which need a daemon.
 */
void ctl_examine_line_alone(CtlPoll poll, gpointer data, uint16_t own, CtlFindings *findings);

/* Says that the line, the addresses and the TV were not examined, for this reason. */
void ctl_report_line_needs_daemon(const char *reason, CtlFindings *findings);
