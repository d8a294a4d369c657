/*
 * Detects a rule that triggers itself, directly or through other rules.
 *
 * An event does not say what caused it, so the guard counts a rule's events for as long as each one
 * could be the result of an action: that is, the event arrives while an action is running, or just
 * after one has ended. When such a series grows too long, the rule ignores the rest of it. That
 * ends a loop for good, because the loop needs the rule's actions. If the events came from outside,
 * the rule only misses about half a second of them.
 */
#pragma once

#include "tdactl/rules/runner.h"

/* One rule's guard. It starts zeroed. */
typedef struct {
    uint64_t last_started; /* CtlActivity.last_started at the rule's previous event */
    unsigned length;       /* the length of the current series of events */
    bool tripped;
} CtlLoopGuard;

typedef enum {
    CTL_LOOP_NONE,
    CTL_LOOP_FOUND,   /* this event makes the series too long */
    CTL_LOOP_ONGOING, /* a later event of that series */
} CtlLoopVerdict;

/* Counts an event that matches the rule. `busy` is true if the rule has an unfinished action. */
CtlLoopVerdict ctl_loop_guard_count(CtlLoopGuard *guard, const TdadEvent *event,
                                    const CtlActivity *activity, bool busy, int64_t now);
