/* The table of commands, and what their usage lines say. */
#include "tdactl/command.h"

#include "command-list.h"

#define X(name) extern const CtlCommand ctl_##name##_command;
CTL_COMMANDS(X)
#undef X

#define X(name) &ctl_##name##_command,
const CtlCommand *const ctl_commands[] = {CTL_COMMANDS(X) NULL};
#undef X

const CtlOption ctl_global_options[] = {
    {"device", "NAME", "The device, where the daemon has several", .letter = 'd'},
    {"json", NULL, "Print results and errors as JSON, one object a line", .letter = 'j'},
    {"session", NULL, "Talk to a daemon that was started with --session"},
    {"socket", "PATH", "Talk to the daemon through this socket"},
    {"help", NULL, "Show help and examples", .letter = 'h'},
    {"version", NULL, "Show the version"},
    {0},
};

const char *ctl_group_title(CtlGroup group)
{
    static const char *const titles[CTL_GROUP_COUNT] = {
        [CTL_GROUP_WATCH] = "State and events",  [CTL_GROUP_CEC] = "The TV and other CEC devices",
        [CTL_GROUP_PORT] = "The HDMI port",      [CTL_GROUP_PANEL] = "Keys and display",
        [CTL_GROUP_CLOCK] = "Clock and standby", [CTL_GROUP_DEBUG] = "Bring-up and debugging",
    };

    return titles[group];
}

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

static GStrv split_usage(const CtlCommand *command)
{
    return g_strsplit(command->usage ? command->usage : "", " ", -1);
}

void ctl_command_count_arguments(const CtlCommand *command, unsigned *least, unsigned *most)
{
    g_auto(GStrv) words = split_usage(command);

    *most = g_strv_length(words);
    *least = 0;
    while (words[*least] && words[*least][0] != '[')
        (*least)++;
    if (command->usage && strstr(command->usage, "..."))
        *most = G_MAXUINT;
}

char *ctl_command_argument_name(const CtlCommand *command, unsigned index)
{
    g_auto(GStrv) words = split_usage(command);

    for (unsigned i = 0; words[i]; i++)
        if (i == index || strstr(words[i], "..."))
            return g_strdup(g_strstrip(g_strdelimit(words[i], "[].", ' ')));
    return NULL;
}
