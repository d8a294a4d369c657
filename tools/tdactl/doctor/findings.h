/* The list of the doctor's findings about one device. A finding can come with a remedy. */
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

/*
 * Adds a finding. `check` is not copied. Returns false if the verdict is CTL_VERDICT_PROBLEM, so
 * that a check can return this result directly.
 */
bool ctl_findings_add(CtlFindings *findings, const char *check, CtlVerdict verdict,
                      const char *format, ...) G_GNUC_PRINTF(4, 5);

/* Like ctl_findings_add(), but splits a `text` of the form "cause; remedy" into those two parts. */
bool ctl_findings_add_text(CtlFindings *findings, const char *check, CtlVerdict verdict,
                           const char *text);

/* Sets the remedy of the last finding. Returns false if that finding is a problem. */
bool ctl_findings_advise(CtlFindings *findings, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Counts the findings that have the verdict. */
unsigned ctl_findings_count(const CtlFindings *findings, CtlVerdict verdict);

/* Adds the findings to `record`, as lines of text and as the JSON array "findings". */
void ctl_findings_put(const CtlFindings *findings, CtlRecord *record);
