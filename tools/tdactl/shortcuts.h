/* Words that people try first, and the commands that they stand for. */
#pragma once

#include "tdactl/command.h"

typedef struct {
    const char *command; /* the command after which the word counts; NULL at the line's start */
    const char *word;
    const char *meaning[3]; /* the words that replace it, ending with NULL */
} CtlShortcut;

/* Returns the shortcut that `word` is after the command `parent`, which may be NULL, or NULL. */
const CtlShortcut *ctl_shortcut_find(const CtlCommand *parent, const char *word);

/* Returns the sentence about the shortcuts for help and the man page. */
char *ctl_shortcuts_describe(void);

/* Adds the shortcuts that can start a command line, for shell completion. */
void ctl_shortcuts_complete(GStrvBuilder *words);
