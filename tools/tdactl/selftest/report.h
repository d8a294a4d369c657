/*
 * What the self-test found out. It holds nothing that identifies a person or a home: no names, no
 * time of day, no key codes and no messages of other devices.
 */
#pragma once

#include "chip/config.h"
#include "tdactl/result.h"
#include "tdactl/selftest/readings.h"

typedef enum {
    CTL_NOT_TESTED,
    CTL_CONFIRMED,
    CTL_CONTRADICTED,
} CtlOutcome;

typedef struct {
    CtlOutcome outcome;
    char *evidence;     /* what was seen, or why the reading was not tested */
    const char *advice; /* what the user should change, or NULL */
} CtlReadingResult;

typedef struct {
    TdadModel model;
    uint8_t version;
    bool found_in_standby;
    bool interrupted;
    CtlReadingResult results[READING_COUNT];
    json_t *switches;   /* maps each simulator setting that was measured to its value, as text */
    json_t *timings;    /* maps a name to milliseconds, or to a count */
    GPtrArray *changes; /* sentences about what could not be restored on the chip */
} CtlSelftestReport;

CtlSelftestReport *ctl_selftest_report_new(void);
void ctl_selftest_report_free(CtlSelftestReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlSelftestReport, ctl_selftest_report_free)

/* Adds the report to `record`, both as lines of text and as JSON. */
void ctl_selftest_report_put(const CtlSelftestReport *report, CtlRecord *record);
