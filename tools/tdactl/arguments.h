/* The command line, sorted into a command, its options and its arguments. */
#pragma once

#include "tdactl/command.h"

typedef struct {
    const CtlCommand *command;    /* NULL if none was named */
    const CtlCommand *subcommand; /* likewise */
    GPtrArray *words;             /* the arguments; NULL-terminated */
    GHashTable *options;          /* from a name to a NULL-terminated GPtrArray of values */
    const CtlOption *unfinished;  /* the last word was this option, and its value is missing */
} CtlArguments;

/* Reads all that it can even after a mistake, so that --json still holds for the error. */
bool ctl_arguments_parse(CtlArguments *self, const char *const *words, GError **error);
void ctl_arguments_clear(CtlArguments *self);

/* Whether there is something to run, with as many arguments as its usage allows, in UTF-8. */
bool ctl_arguments_check(const CtlArguments *self, GError **error);

/* The subcommand, or else the command. */
const CtlCommand *ctl_arguments_target(const CtlArguments *self);

/* "tdactl alarm set", as far as it was named. */
char *ctl_arguments_path(const CtlArguments *self);

/* The CtlOption of each option that holds here, the most specific first. */
GPtrArray *ctl_arguments_known_options(const CtlArguments *self);
