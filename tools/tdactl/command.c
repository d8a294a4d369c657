/* Defines the global options and the group headings, and interprets a command's usage line. */
#include "tdactl/command.h"

const CtlOption ctl_global_options[] = {
    {"device", "NAME", "The device to use, if the daemon has several; by default $TDAD_DEVICE",
     .letter = 'd'},
    {"json", NULL, "Print results and errors as JSON, one object per line", .letter = 'j'},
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
