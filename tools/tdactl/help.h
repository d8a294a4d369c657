/* Generates help, the man page and shell completions from the commands' declarations. */
#pragma once

#include "tdactl/arguments.h"

/*
 * Returns the help for the command or subcommand in `arguments`, or the overview if there is none.
 */
char *ctl_help(const CtlArguments *arguments, bool colour);

/* Returns a usage line such as "tdactl alarm set NAME TIME". `subcommand` may be NULL. */
char *ctl_synopsis(const CtlCommand *command, const CtlCommand *subcommand);

/* Returns an option as help shows it, such as "-d, --device NAME". */
char *ctl_option_synopsis(const CtlOption *option);

/* Returns the man page, in roff. */
char *ctl_manual(void);

/*
 * Returns the completions of the last word of `line`, one per line. `line` holds the words after
 * "tdactl", NULL-terminated.
 */
char *ctl_complete(const char *const *line);
