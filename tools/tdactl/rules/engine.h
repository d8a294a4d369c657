/* The rules that are in force. It runs their actions as events arrive and as time passes. */
#pragma once

#include "rtc/system-clock.h"
#include "tdactl/rules/runner.h"

typedef struct CtlEngine CtlEngine;

/*
 * Creates an engine that has no rules and is not connected to the daemon. `system_clock` and the
 * clock in `settings` must outlive it.
 */
CtlEngine *ctl_engine_new(const CtlRunnerSettings *settings, TdadSystemClock *system_clock);

/* Stops the actions that are running, and runs the main loop until they have ended. */
void ctl_engine_free(CtlEngine *engine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlEngine, ctl_engine_free)

/*
 * Replaces the rules with an array of CtlRule. A rule that has not changed carries on undisturbed.
 * The running actions of one that has changed or gone are stopped.
 */
void ctl_engine_set_rules(CtlEngine *engine, const GPtrArray *rules);

/* Tells the engine that the daemon has appeared or gone. */
void ctl_engine_set_connected(CtlEngine *engine, bool connected);
void ctl_engine_handle_event(CtlEngine *engine, const TdadEvent *event);
