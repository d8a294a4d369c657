/* Writes --help. */
#include "tdactl/help.h"

#include "tdactl/command-table.h"
#include "tdactl/result.h"
#include "tdactl/shortcuts.h"

enum {
    WIDTH = 80,
    TERM_COLUMN = 28,
    COMMAND_COLUMN = 18,
};

typedef struct {
    GString *out;
    bool colour;
} Help;

char *ctl_synopsis(const CtlCommand *command, const CtlCommand *subcommand)
{
    if (subcommand)
        return g_strjoin(" ", "tdactl", command->name, subcommand->name, subcommand->usage, NULL);
    return g_strjoin(" ", "tdactl", command->name, command->usage, NULL);
}

char *ctl_option_synopsis(const CtlOption *option)
{
    GString *text = g_string_new(NULL);

    if (option->letter)
        g_string_append_printf(text, "-%c, ", option->letter);
    g_string_append_printf(text, "--%s", option->name);
    if (option->value)
        g_string_append_printf(text, " %s", option->value);
    return g_string_free(text, FALSE);
}

/*
 * Writes wrapped text. The current line is already at `column`; further lines are indented to it.
 */
static void write_wrapped(Help *help, const char *text, size_t column)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    size_t used = column;

    for (size_t i = 0; words[i]; i++) {
        if (i > 0 && used + 1 + strlen(words[i]) > WIDTH) {
            g_string_append_printf(help->out, "\n%*s", (int)column, "");
            used = column;
        } else if (i > 0) {
            g_string_append_c(help->out, ' ');
            used++;
        }
        g_string_append(help->out, words[i]);
        used += strlen(words[i]);
    }
    g_string_append_c(help->out, '\n');
}

static void write_heading(Help *help, const char *title)
{
    g_string_append_c(help->out, '\n');
    ctl_append_styled(help->out, help->colour, CTL_STYLE_BOLD, title);
    g_string_append(help->out, ":\n");
}

static void write_term(Help *help, const char *term, const char *meaning, size_t column)
{
    const size_t used = 2 + strlen(term);

    g_string_append(help->out, "  ");
    ctl_append_styled(help->out, help->colour, CTL_STYLE_ACCENT, term);
    if (used + 2 > column)
        g_string_append_printf(help->out, "\n%*s", (int)column, "");
    else
        g_string_append_printf(help->out, "%*s", (int)(column - used), "");
    write_wrapped(help, meaning, column);
}

static void write_options(Help *help, const char *title, const CtlOption *options)
{
    if (options)
        write_heading(help, title);
    for (; options && options->name; options++) {
        g_autofree char *term = ctl_option_synopsis(options);

        write_term(help, term, options->summary, TERM_COLUMN);
    }
}

static void write_description(Help *help, const char *description)
{
    g_auto(GStrv) paragraphs = g_strsplit(description ? description : "", "\n", -1);

    for (size_t i = 0; paragraphs[i]; i++) {
        if (paragraphs[i][0] == ' ') {
            g_string_append_printf(help->out, "%s\n", paragraphs[i]);
        } else if (paragraphs[i][0]) {
            g_string_append_c(help->out, '\n');
            write_wrapped(help, paragraphs[i], 0);
        }
    }
}

/*
 * Writes the examples whose command line contains `words`. *begun says whether the heading has been
 * written.
 */
static void write_examples(Help *help, const CtlExample *examples, const char *words, bool *begun)
{
    for (; examples && examples->line; examples++) {
        if (!strstr(examples->line, words))
            continue;
        if (!*begun)
            write_heading(help, "Examples");
        *begun = true;
        write_term(help, examples->line, examples->summary, 6);
    }
}

static void write_overview(Help *help)
{
    g_autofree char *shortcuts = ctl_shortcuts_describe();

    g_string_append(help->out, "Usage: tdactl [OPTION...] COMMAND [ARGUMENT...]\n\n"
                               "Controls and watches tdad, the HDMI-CEC and front panel daemon.\n");
    for (CtlGroup group = 0; group < CTL_GROUP_COUNT; group++) {
        bool begun = false;

        for (const CtlCommand *const *each = ctl_commands; *each; each++) {
            if ((*each)->group != group)
                continue;
            if (!begun)
                write_heading(help, ctl_group_title(group));
            begun = true;
            write_term(help, (*each)->name, (*each)->summary, COMMAND_COLUMN);
        }
    }
    write_description(help, shortcuts);
    write_options(help, "Options", ctl_global_options);
    g_string_append(
        help->out,
        "\n"
        "'tdactl COMMAND --help' shows examples. 'man tdactl' lists the exit statuses.\n");
}

static void write_subcommands(Help *help, const CtlCommand *command)
{
    write_heading(help, "Subcommands");
    for (const CtlCommand *each = command->subcommands; each->name; each++) {
        g_autofree char *term = g_strjoin(" ", each->name, each->usage, NULL);

        write_term(help, term, each->summary, TERM_COLUMN);
    }
}

static void write_command(Help *help, const CtlCommand *command, const CtlCommand *subcommand)
{
    const CtlCommand *target = subcommand ? subcommand : command;
    g_autofree char *synopsis = ctl_synopsis(command, subcommand);
    g_autofree char *words =
        g_strjoin(" ", command->name, subcommand ? subcommand->name : NULL, NULL);
    bool begun = false;

    if (target->run)
        g_string_append_printf(help->out, "Usage: %s\n", synopsis);
    if (target->subcommands)
        g_string_append_printf(help->out, "%s tdactl %s SUBCOMMAND\n",
                               target->run ? "      " : "Usage:", command->name);
    g_string_append_printf(help->out, "\n%s.\n", target->summary);
    write_description(help, target->description ? target->description : command->description);
    if (target->subcommands)
        write_subcommands(help, command);
    write_options(help, "Options", target->options);
    if (subcommand)
        write_options(help, target->options ? "Shared options" : "Options", command->options);
    write_examples(help, command->examples, subcommand ? words : "", &begun);
    for (const CtlCommand *each = command->subcommands; each && each->name; each++)
        if (!subcommand || each == subcommand)
            write_examples(help, each->examples, "", &begun);
    g_string_append(help->out, "\nEvery command also takes --device, --json, --session and "
                               "--socket.\n");
}

char *ctl_help(const CtlArguments *arguments, bool colour)
{
    Help help = {g_string_new(NULL), colour};

    if (arguments->command)
        write_command(&help, arguments->command, arguments->subcommand);
    else
        write_overview(&help);
    return g_string_free(help.out, FALSE);
}
