/* Runs the self-test on a chip that no daemon owns. */
#pragma once

#include "tdactl/doctor/probe.h"
#include "tdactl/selftest/report.h"

typedef enum {
    CTL_ANSWER_NONE,
    CTL_ANSWER_NO,
    CTL_ANSWER_YES,
} CtlAnswer;

/* The person who runs the self-test. */
typedef struct {
    void (*tell)(gpointer data, const char *text); /* shows progress, a warning or an instruction */
    CtlAnswer (*ask)(gpointer data, const char *question);
    gpointer data;
    GCancellable *cancellable; /* ends the run early; the chip's state is still restored */
} CtlOperator;

/* Returns the names of all tests, in the order in which they run. The caller frees the list. */
GStrv ctl_selftest_list(void);

/*
 * Finds and locks the chip as `tdactl doctor` does, runs the tests, and restores the chip's state.
 * `names` is NULL-terminated. If it is empty or holds "default", the tests that need no warning
 * run. It iterates the default main context while it waits. Returns NULL only if the chip cannot be
 * found, is in use, or does not look like a TDA9950 or TDA9951.
 */
CtlSelftestReport *ctl_selftest_run(TdadBoard *board, TdadClock *clock, const CtlTarget *target,
                                    const char *const *names, const CtlOperator *person,
                                    GError **error);
