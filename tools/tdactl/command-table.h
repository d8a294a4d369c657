/* The table of all commands. The commands themselves do not use it. */
#pragma once

#include "tdactl/command.h"

/* Every command, NULL-terminated. commands/NAME.c defines `const CtlCommand ctl_NAME_command`. */
extern const CtlCommand *const ctl_commands[];

/*
 * Finds a subcommand of `parent` by name, or a top-level command if `parent` is NULL. Returns NULL
 * if there is none.
 */
const CtlCommand *ctl_command_find(const CtlCommand *parent, const char *name);

/* Lists the names of the subcommands of `parent`, or of the top-level commands if it is NULL. */
GStrv ctl_command_names(const CtlCommand *parent);
