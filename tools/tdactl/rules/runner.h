/*
 * Runs the actions of all rules. Each rule has one queue for its commands and one for its programs.
 * A queue runs its actions one at a time and in order, and different queues run side by side.
 */
#pragma once

#include "tdactl/rules/cause.h"
#include "tdactl/rules/rule.h"

typedef struct CtlRunner CtlRunner;
typedef struct CtlActionQueue CtlActionQueue;

typedef struct {
    Ctl *ctl; /* the `rules` command, for its options and for logging */
    TdadClock *clock;
    bool dry_run; /* if true, every action succeeds at once without being run */
    /* If not NULL, this is called just before an action starts. */
    void (*announce)(gpointer data, const CtlRule *rule, const CtlAction *action,
                     const CtlCause *cause);
    gpointer data;
} CtlRunnerSettings;

/*
 * What the loop guard needs to know about recent actions. Actions are numbered from 1 in the order
 * in which they start, and 0 means none.
 */
typedef struct {
    uint64_t last_started;
    uint64_t last_running;    /* the newest action that is still running */
    uint64_t last_simulating; /* the newest action that can press a simulated key */
    int64_t last_end;         /* when an action last ended, by tdad_clock_now() */
} CtlActivity;

CtlRunner *ctl_runner_new(const CtlRunnerSettings *settings);

/*
 * Frees the runner. All its queues must have been freed first. It runs the main loop until their
 * stopped actions have ended.
 */
void ctl_runner_free(CtlRunner *runner);
CtlActivity ctl_runner_get_activity(const CtlRunner *runner);

/* Logs a line about a rule. */
void ctl_runner_log(const CtlRunner *runner, const CtlRule *rule, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/*
 * Called when an action has ended. `error` is NULL on success. A failure has already been logged.
 */
typedef void (*CtlActionDone)(gpointer data, const GError *error);

CtlActionQueue *ctl_action_queue_new(CtlRunner *runner, CtlRule *rule, CtlActionKind kind);

/* Frees the queue, and stops its running action as ctl_action_queue_stop() does. */
void ctl_action_queue_free(CtlActionQueue *queue);

/* Sets a function to call after each action, unless ctl_action_queue_stop() has stopped it. */
void ctl_action_queue_on_done(CtlActionQueue *queue, CtlActionDone done, gpointer data);

/* Adds one of the rule's actions. If the queue is full, its oldest waiting action is dropped. */
void ctl_action_queue_push(CtlActionQueue *queue, const CtlAction *action, CtlCause *cause);

/*
 * Both functions drop the actions that are waiting. ctl_action_queue_stop() also stops the running
 * action.
 */
void ctl_action_queue_clear(CtlActionQueue *queue);
void ctl_action_queue_stop(CtlActionQueue *queue);

/* True if an action is running or waiting. */
bool ctl_action_queue_is_busy(const CtlActionQueue *queue);
