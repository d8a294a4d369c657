/* The parsed command line: the command, its options and its arguments. */
#pragma once

#include "tdactl/command.h"

typedef struct {
    const CtlCommand *command;    /* NULL if none was named */
    const CtlCommand *subcommand; /* NULL if none was named */
    GPtrArray *words;             /* the positional arguments; NULL-terminated */
    /* maps an option's name to a NULL-terminated GPtrArray of values */
    GHashTable *options;
    /* Set if the line ends with an option whose value is missing; otherwise NULL. */
    const CtlOption *unfinished;
} CtlArguments;

/* Frees what ctl_arguments_parse() has allocated. */
void ctl_arguments_clear(CtlArguments *self);

/* Returns the subcommand if one was named, otherwise the command, otherwise NULL. */
const CtlCommand *ctl_arguments_target(const CtlArguments *self);

/* Returns "tdactl" followed by the command and subcommand that were named: "tdactl alarm set". */
char *ctl_arguments_path(const CtlArguments *self);

/* Returns every valid CtlOption: the subcommand's, then the command's, then the global ones. */
GPtrArray *ctl_arguments_known_options(const CtlArguments *self);
