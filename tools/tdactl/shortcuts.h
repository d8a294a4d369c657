/*
 * Shortcuts: words that users are likely to try, such as "off", and the commands that they stand
 * for.
 */
#pragma once

#include "tdactl/command.h"

typedef struct {
    const char *command; /* the command that the word must follow; NULL for the first word */
    const char *word;
    const char *meaning[3]; /* the words that replace it, ending with NULL */
} CtlShortcut;

/*
 * Looks up `word` as a shortcut that follows the command `parent`, or as a first word if `parent`
 * is NULL. Returns NULL if there is no such shortcut.
 */
const CtlShortcut *ctl_shortcut_find(const CtlCommand *parent, const char *word);

/* Returns the sentence about the shortcuts for help and the man page. */
char *ctl_shortcuts_describe(void);

/* Adds the shortcuts that can start a command line, for shell completion. */
void ctl_shortcuts_complete(GStrvBuilder *words);
