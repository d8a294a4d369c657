/*
 * The reason why an action runs: an event, or the opening or closing of a During= time window.
 * Several actions can share one cause.
 */
#pragma once

#include <stdbool.h>

#include "api/event.h"

typedef struct {
    char *text;      /* a one-line description for the log */
    char *device;    /* the event's device, or NULL */
    GStrv variables; /* NAME=VALUE, for a program's environment */
} CtlCause;

CtlCause *ctl_cause_new_event(const TdadEvent *event);
CtlCause *ctl_cause_new_window(bool open);
CtlCause *ctl_cause_ref(CtlCause *cause);
void ctl_cause_unref(CtlCause *cause);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlCause, ctl_cause_unref)
