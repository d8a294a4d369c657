/*
 * Keeps the rules that have During= and no When= in step with the time of day. A rule runs Do= and
 * Run= when its window is found open, and its Afterwards keys when the window is found closed.
 */
#pragma once

#include "rtc/system-clock.h"
#include "tdactl/rules/runner.h"

typedef struct CtlStates CtlStates;

CtlStates *ctl_states_new(CtlRunner *runner, TdadClock *clock, TdadSystemClock *system_clock);
void ctl_states_free(CtlStates *states);

/*
 * Replaces the rules, and ignores those in the array that have When=. A CtlRule that was in the
 * previous array keeps its state, and a new rule runs the actions for the current state of its
 * window.
 */
void ctl_states_set_rules(CtlStates *states, const GPtrArray *rules);

/*
 * Reports whether the daemon is connected. Commands wait while it is not. After a reconnection, the
 * commands of open windows are run again.
 */
void ctl_states_set_connected(CtlStates *states, bool connected);

/* Tries failed commands again if the event suggests that a device has become able to run them. */
void ctl_states_notice_event(CtlStates *states, const TdadEvent *event);

/* True if the rule's window is open at this moment. The rule may have When=. */
bool ctl_states_is_open(CtlStates *states, const CtlRule *rule);
