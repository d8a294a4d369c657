/* The table of shortcuts. */
#include "tdactl/shortcuts.h"

static const CtlShortcut shortcuts[] = {
    {NULL, "on", {"power", "on"}},
    {NULL, "off", {"power", "off"}},
    {NULL, "toggle", {"power", "toggle"}},
    {NULL, "unmute", {"mute", "off"}},
    {NULL, "vol", {"volume"}},
    {NULL, "list", {"devices"}},
    {NULL, "ls", {"devices"}},
    {NULL, "alarms", {"alarm"}},
    {NULL, "timers", {"timer"}},
    /* These shortcuts are simply dropped, because the command alone already does what they ask. */
    {"alarm", "list"},
    {"devices", "list"},
    {"infrared", "list"},
    {"panel", "list"},
    {"power", "status"},
    {"timer", "list"},
    {"alarm", "add", {"set"}},
    {"alarm", "delete", {"cancel"}},
    {"alarm", "remove", {"cancel"}},
    {"power", "standby", {"off"}},
};

const CtlShortcut *ctl_shortcut_find(const CtlCommand *parent, const char *word)
{
    for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++)
        if (g_strcmp0(shortcuts[i].command, parent ? parent->name : NULL) == 0 &&
            g_str_equal(shortcuts[i].word, word))
            return &shortcuts[i];
    return NULL;
}

char *ctl_shortcuts_describe(void)
{
    GString *text = g_string_new("These words are short for a command:");

    for (size_t i = 0; !shortcuts[i].command; i++) {
        g_autofree char *meaning = g_strjoinv(" ", (GStrv)shortcuts[i].meaning);

        g_string_append_printf(text, "%s %s (%s)", i > 0 ? "," : "", shortcuts[i].word, meaning);
    }
    return g_string_free(g_string_append_c(text, '.'), FALSE);
}

void ctl_shortcuts_complete(GStrvBuilder *words)
{
    for (size_t i = 0; !shortcuts[i].command; i++)
        g_strv_builder_add(words, shortcuts[i].word);
}
