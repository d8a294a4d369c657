/* Builds the table of commands from the list in meson.build, and searches it. */
#include "tdactl/command-table.h"

#include "command-list.h"

#define X(name) extern const CtlCommand ctl_##name##_command;
CTL_COMMANDS(X)
#undef X

#define X(name) &ctl_##name##_command,
const CtlCommand *const ctl_commands[] = {CTL_COMMANDS(X) NULL};
#undef X

static const CtlCommand *child(const CtlCommand *parent, size_t index)
{
    if (!parent)
        return ctl_commands[index];
    if (!parent->subcommands || !parent->subcommands[index].name)
        return NULL;
    return &parent->subcommands[index];
}

const CtlCommand *ctl_command_find(const CtlCommand *parent, const char *name)
{
    for (size_t i = 0; child(parent, i); i++)
        if (g_str_equal(child(parent, i)->name, name))
            return child(parent, i);
    return NULL;
}

GStrv ctl_command_names(const CtlCommand *parent)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    for (size_t i = 0; child(parent, i); i++)
        g_strv_builder_add(names, child(parent, i)->name);
    return g_strv_builder_end(names);
}
