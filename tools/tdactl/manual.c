/* Writes the man page. */
#include "build-config.h"
#include "tdactl/command-table.h"
#include "tdactl/failure.h"
#include "tdactl/help.h"
#include "tdactl/shortcuts.h"
#include "tdactl/times.h"

static void write_text(GString *out, const char *macro, const char *text)
{
    g_string_append_printf(out, "%s\\&", macro);
    for (; *text; text++) {
        if (*text == '\\')
            g_string_append(out, "\\e");
        else if (*text == '-')
            g_string_append(out, "\\-");
        else if (*text == '\'')
            g_string_append(out, "\\(aq");
        else if (*text == '"')
            g_string_append(out, "\\(dq");
        else
            g_string_append_c(out, *text);
    }
    g_string_append_c(out, '\n');
}

static void write_term(GString *out, const char *term, const char *meaning)
{
    write_text(out, ".TP\n.B ", term);
    write_text(out, "", meaning);
}

static void write_options(GString *out, const CtlOption *options)
{
    for (; options && options->name; options++) {
        g_autofree char *term = ctl_option_synopsis(options);

        write_term(out, term, options->summary);
    }
}

static void write_description(GString *out, const char *description)
{
    g_auto(GStrv) paragraphs = g_strsplit(description ? description : "", "\n", -1);

    for (size_t i = 0; paragraphs[i]; i++)
        if (paragraphs[i][0])
            write_text(out, paragraphs[i][0] == ' ' ? ".br\n" : ".PP\n", paragraphs[i]);
}

static void write_examples(GString *out, const CtlExample *examples)
{
    for (; examples && examples->line; examples++) {
        g_autofree char *line = g_strconcat("$ ", examples->line, NULL);

        write_text(out, ".TP\n", line);
        write_text(out, "", examples->summary);
    }
}

static void write_command(GString *out, const CtlCommand *command)
{
    g_autofree char *synopsis = ctl_synopsis(command, NULL);
    g_autofree char *summary = g_strconcat(command->summary, ".", NULL);

    write_text(out, ".SS ", synopsis);
    write_text(out, "", summary);
    write_description(out, command->description);
    write_options(out, command->options);
    for (const CtlCommand *each = command->subcommands; each && each->name; each++) {
        g_autofree char *term = ctl_synopsis(command, each);

        write_term(out, term, each->summary);
        if (!each->description && !each->options)
            continue;
        g_string_append(out, ".RS\n");
        write_description(out, each->description);
        write_options(out, each->options);
        g_string_append(out, ".RE\n");
    }
    write_examples(out, command->examples);
    for (const CtlCommand *each = command->subcommands; each && each->name; each++)
        write_examples(out, each->examples);
}

static void write_closing(GString *out)
{
    g_string_append(out, ".SH EXIT STATUS\n");
    for (const CtlExitInfo *each = ctl_exits; each->summary; each++) {
        g_autofree char *status = g_strdup_printf("%d", each->status);

        write_term(out, status, each->summary);
    }
    g_string_append(out, ".SH ENVIRONMENT\n");
    write_term(out, "TDAD_SOCKET", "The default for --socket. It is ignored with --session.");
    write_term(out, "TDAD_DEVICE", "The default for --device.");
    write_term(
        out, "NO_COLOR",
        "If set and not empty, turns colour off. Otherwise output to a terminal is coloured.");
    write_term(out, "TZ", "The time zone in which times are read and shown.");
    g_string_append(out, ".SH SEE ALSO\n.BR tdad (8),\n.BR busctl (1),\n.BR varlinkctl (1)\n");
}

char *ctl_manual(void)
{
    GString *out = g_string_new(".TH TDACTL 1 \"\" \"tdad " TDAD_VERSION "\"\n.nh\n.ad l\n"
                                ".SH NAME\ntdactl \\- control and watch the tdad daemon\n"
                                ".SH SYNOPSIS\n.B tdactl\n[OPTION...] COMMAND [ARGUMENT...]\n"
                                ".SH DESCRIPTION\n");
    g_autofree char *shortcuts = ctl_shortcuts_describe();

    write_text(out, "",
               "tdactl talks to tdad, the daemon that shares a TDA9950 or TDA9951 among programs. "
               "It uses the socket " TDAD_SOCKET
               ", or the system bus if it cannot connect to that.");
    write_description(out, shortcuts);
    write_description(
        out,
        "With --json, a command prints one JSON object, and a command that streams events prints "
        "one object per line. A failure adds the fields error and errorMessage.\n" CTL_DURATION_HELP
        "\n" CTL_TIME_HELP);
    g_string_append(out, ".SH OPTIONS\n"
                         "Options may appear anywhere before \\-\\-.\n");
    write_options(out, ctl_global_options);
    for (CtlGroup group = 0; group < CTL_GROUP_COUNT; group++) {
        g_autofree char *title = g_ascii_strup(ctl_group_title(group), -1);

        write_text(out, ".SH ", title);
        for (const CtlCommand *const *each = ctl_commands; *each; each++)
            if ((*each)->group == group)
                write_command(out, *each);
    }
    write_closing(out);
    return g_string_free(out, FALSE);
}
