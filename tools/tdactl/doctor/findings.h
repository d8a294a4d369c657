/* What the doctor has found about one device, each finding with its remedy. */
#pragma once

#include "tdactl/result.h"

typedef enum {
    CTL_VERDICT_OK,
    CTL_VERDICT_NOTE,
    CTL_VERDICT_WARNING,
    CTL_VERDICT_PROBLEM,
} CtlVerdict;

typedef struct {
    const char *check; /* a fixed word for scripts, such as "interrupt" */
    CtlVerdict verdict;
    char *message;
    char *remedy; /* or NULL */
} CtlFinding;

/* An array of CtlFinding pointers. */
typedef GPtrArray CtlFindings;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlFindings, g_ptr_array_unref)

CtlFindings *ctl_findings_new(void);

/* Gives false for a problem, so that a check can end with it. */
bool ctl_find(CtlFindings *findings, const char *check, CtlVerdict verdict, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* For a message of the usual form, "cause; remedy". */
bool ctl_find_told(CtlFindings *findings, const char *check, CtlVerdict verdict, const char *text);

/* Gives the last finding its remedy, and returns what ctl_find() did. */
bool ctl_advise(CtlFindings *findings, const char *format, ...) G_GNUC_PRINTF(2, 3);

unsigned ctl_findings_count(const CtlFindings *findings, CtlVerdict verdict);
void ctl_findings_put(const CtlFindings *findings, CtlRecord *record);
