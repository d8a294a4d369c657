/* A rule, and the file that holds the rules. A rule does not change once it has been read. */
#pragma once

#include "tdactl/filter.h"
#include "tdactl/rules/action.h"
#include "tdactl/rules/window.h"

/* The timeout of a rule whose actions may run for any length of time. */
#define CTL_NO_TIMEOUT INT64_MAX

typedef struct {
    char *name;
    char *digest;      /* two rules with the same name and digest are the same rule */
    CtlFilter *when;   /* NULL if the rule has only During= */
    CtlWindow *during; /* NULL if the rule applies at any time */
    GTimeZone *zone;   /* NULL for the system's zone */
    char *device;      /* NULL for any device */
    int64_t timeout;
    CtlAction *actions[CTL_ACTION_KINDS];    /* Do and Run; either may be NULL */
    CtlAction *afterwards[CTL_ACTION_KINDS]; /* Afterwards and AfterwardsRun; likewise */
    bool afterwards_at_start;
} CtlRule;

CtlRule *ctl_rule_ref(CtlRule *rule);
void ctl_rule_unref(CtlRule *rule);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlRule, ctl_rule_unref)

/*
 * Reads a file into an array of CtlRule. If any rule is wrong, it fails with the first mistake.
 * Warnings, and the first mistakes of some further rules, are appended to `notes` as strings.
 */
GPtrArray *ctl_rules_load(const char *path, GPtrArray *notes, GError **error);
