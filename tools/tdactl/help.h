/* What derives from the commands' declarations: help, the man page and completion. */
#pragma once

#include "tdactl/arguments.h"

/* The help for as much as the command line names. */
char *ctl_help(const CtlArguments *arguments, bool colour);

/* "tdactl alarm set NAME TIME"; `subcommand` may be NULL. */
char *ctl_synopsis(const CtlCommand *command, const CtlCommand *subcommand);

/* "-d, --device NAME". */
char *ctl_option_synopsis(const CtlOption *option);

/* The man page, in roff. */
char *ctl_manual(void);

/* What the last of the words after "tdactl" could become, one a line. */
char *ctl_complete(const char *const *line);
