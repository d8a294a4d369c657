/* One thing that a rule does: a tdactl command or a program, with its arguments. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    CTL_ACTION_COMMAND, /* a tdactl command */
    CTL_ACTION_PROGRAM,
    CTL_ACTION_KINDS
} CtlActionKind;

typedef struct {
    CtlActionKind kind;
    const char *key;     /* the key in the rules file, such as "Do" */
    char *text;          /* that key's value */
    GStrv words;         /* the arguments of tdactl, or the program and its arguments */
    bool simulates_keys; /* true if it can press a key of the simulator */
    char *warning;       /* a warning that the action is probably a mistake, or NULL */
} CtlAction;

/*
 * Splits a command into words as a shell would, and checks it as far as that is possible without
 * the daemon. `key` must be a static string.
 */
CtlAction *ctl_action_new_command(const char *key, const char *text, GError **error);

/*
 * Splits a program's command line into words as a shell would. A relative path that contains a
 * slash is resolved from `folder`.
 */
CtlAction *ctl_action_new_program(const char *key, const char *text, const char *folder,
                                  GError **error);
void ctl_action_free(CtlAction *action);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlAction, ctl_action_free)
