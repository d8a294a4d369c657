/* Shell completion: finds the words that could come next on a command line. */
#include "tdactl/command-table.h"
#include "tdactl/ctl-private.h"
#include "tdactl/help.h"
#include "tdactl/parser.h"
#include "tdactl/shortcuts.h"

/* When tdactl.bash reads this line, it lets Bash complete file names. */
#define FILES "<files>"

static void add_words(GStrvBuilder *words, const char *list, const char *separator)
{
    g_auto(GStrv) each = g_strsplit(list ? list : "", separator, -1);

    g_strv_builder_addv(words, (const char **)each);
}

/* Adds the completions that a placeholder implies: file names for FILE, or the words of on|off. */
static void add_for_placeholder(GStrvBuilder *words, const char *name)
{
    g_auto(GStrv) choices = g_strsplit(name ? name : "", "|", -1);

    for (size_t i = 0; choices[i]; i++) {
        if (g_str_equal(choices[i], "FILE") || g_str_equal(choices[i], "PATH"))
            g_strv_builder_add(words, FILES);
        else if (g_ascii_islower(choices[i][0]) || g_ascii_isdigit(choices[i][0]))
            g_strv_builder_add(words, choices[i]);
    }
}

static void add_values(Ctl *ctl, const CtlOption *option, GStrvBuilder *words)
{
    GVariant *devices = g_str_equal(option->name, "device") ? ctl_devices(ctl, NULL) : NULL;

    for (size_t i = 0; devices && i < g_variant_n_children(devices); i++) {
        const char *name;

        g_variant_get_child(devices, i, "{&s*}", &name, NULL);
        g_strv_builder_add(words, name);
    }
    add_words(words, option->words, " ");
    add_for_placeholder(words, option->value);
}

static void add_options(Ctl *ctl, GStrvBuilder *words)
{
    g_autoptr(GPtrArray) options = ctl_arguments_known_options(&ctl->arguments);

    for (unsigned i = 0; i < options->len; i++) {
        g_autofree char *word = g_strconcat("--", ((CtlOption *)options->pdata[i])->name, NULL);

        g_strv_builder_add(words, word);
    }
}

static void add_arguments(Ctl *ctl, GStrvBuilder *words)
{
    const CtlCommand *target = ctl_arguments_target(&ctl->arguments);
    const unsigned index = ctl_argument_count(ctl);
    g_auto(GStrv) commands = ctl_command_names(target);
    g_autofree char *name = target ? ctl_command_argument_name(target, index) : NULL;

    if (index == 0)
        g_strv_builder_addv(words, (const char **)commands);
    if (!target)
        ctl_shortcuts_complete(words);
    if (!name)
        return;
    add_for_placeholder(words, name);
    add_words(words, target->words, " ");
    if (target->complete)
        target->complete(ctl, index, words);
}

char *ctl_complete(const char *const *line)
{
    g_auto(GStrv) before = g_strdupv((GStrv)line);
    const unsigned count = g_strv_length(before);
    g_autofree char *typed = count > 0 ? g_steal_pointer(&before[count - 1]) : g_strdup("");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_auto(Ctl) ctl = {0};
    GString *out = g_string_new(NULL);

    if (!ctl_arguments_parse(&ctl.arguments, (const char *const *)before, NULL))
        return g_string_free(out, FALSE);
    if (ctl.arguments.unfinished)
        add_values(&ctl, ctl.arguments.unfinished, builder);
    else if (typed[0] == '-')
        add_options(&ctl, builder);
    else
        add_arguments(&ctl, builder);

    g_auto(GStrv) words = g_strv_builder_end(builder);

    for (size_t i = 0; words[i]; i++)
        if (g_str_equal(words[i], FILES) ||
            (g_str_has_prefix(words[i], typed) && !strchr(words[i], '\n')))
            g_string_append_printf(out, "%s\n", words[i]);
    return g_string_free(out, FALSE);
}
