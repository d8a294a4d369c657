/* Reads and checks the commands and programs that rules run. */
#include "tdactl/rules/action.h"

#include "base/text.h"
#include "cec/protocol/compose.h"
#include "tdactl/command-table.h"
#include "tdactl/ctl-private.h"
#include "tdactl/parser.h"

void ctl_action_free(CtlAction *action)
{
    g_free(action->text);
    g_free(action->warning);
    g_strfreev(action->words);
    g_free(action);
}

static CtlAction *split(CtlActionKind kind, const char *key, const char *text, GError **error)
{
    g_autoptr(CtlAction) action = g_new(CtlAction, 1);
    g_autoptr(GError) cause = NULL;

    *action = (CtlAction){kind, key, g_strdup(text)};
    if (g_shell_parse_argv(text, NULL, &action->words, &cause))
        return g_steal_pointer(&action);
    if (cause->code == G_SHELL_ERROR_EMPTY_STRING)
        ctl_fail_usage(error, "the value is empty");
    else
        ctl_fail_usage(error, "a quote is never closed, or the line ends in a backslash; put an "
                              "apostrophe between double quotes");
    return NULL;
}

/* Refuses the commands that keep running, or that work on files or on the hardware itself. */
static bool check_suitable(Ctl *ctl, GError **error)
{
    static const char *const unsuitable[] = {"check",    "claim",   "doctor", "edid",   "learn",
                                             "monitor",  "preview", "record", "replay", "rules",
                                             "selftest", "wait",    "watch",  NULL};
    static const char *const options[] = {"help", "version", "socket", "session", NULL};
    const CtlCommand *target = ctl_arguments_target(&ctl->arguments);
    g_autofree char *path = ctl_arguments_path(&ctl->arguments);

    if (target && g_strv_contains(unsuitable, target->name))
        return ctl_fail_usage(error, "a rule cannot run '%s' itself; use Run=%s ...", path, path);
    for (size_t i = 0; options[i]; i++)
        if (ctl_flag(ctl, options[i]))
            return ctl_fail_usage(error, "a rule's command cannot have --%s", options[i]);
    return true;
}

/*
 * Catches mistyped subcommands. For example, tdactl reads "power of" as a query to a CEC device
 * called "of". A rule has no use for the answer to a query, so the word is far more likely to be a
 * typo.
 */
static bool check_subcommand(Ctl *ctl, GError **error)
{
    const CtlCommand *command = ctl->arguments.command;
    const char *word = ctl_argument(ctl, 0);
    uint8_t address;

    if (!word || ctl->arguments.subcommand || !command->subcommands ||
        tdad_cec_address_parse(word, &address, NULL))
        return true;

    g_auto(GStrv) names = ctl_command_names(command);

    return ctl_fail_usage(error, "there is no subcommand '%s'; did you mean '%s'?", word,
                          tdad_text_nearest(word, (const char *const *)names));
}

/*
 * Checks each argument that must be one of a list of words, such as on|standby. Some commands do
 * not check that themselves, but leave it to the daemon.
 */
static bool check_choices(Ctl *ctl, GError **error)
{
    for (unsigned i = 0; i < ctl_argument_count(ctl); i++) {
        g_autofree char *name = ctl_command_argument_name(ctl_arguments_target(&ctl->arguments), i);
        g_auto(GStrv) choices = g_strsplit(name, "|", -1);
        const char *const *list = (const char *const *)choices;
        const char *word = ctl_argument(ctl, i);
        unsigned index;
        bool truth;

        if (choices[1] &&
            !(g_strv_contains(list, "off") && ctl_parse_bool(name, word, &truth, NULL)) &&
            !ctl_parse_choice("value", word, list, &index, error))
            return false;
    }
    return true;
}

/*
 * Checks a command by running it until it first needs the daemon. By then it has parsed all of its
 * arguments.
 */
static bool check_command(CtlAction *action, GError **error)
{
    g_auto(Ctl) ctl = {.mode = CTL_MODE_CHECK};
    g_autoptr(GError) end = NULL;

    if (!ctl_arguments_parse(&ctl.arguments, (const char *const *)action->words, error) ||
        !check_suitable(&ctl, error) || !ctl_arguments_check(&ctl.arguments, error))
        return false;

    const CtlCommand *target = ctl_arguments_target(&ctl.arguments);

    action->simulates_keys =
        g_str_equal(ctl.arguments.command->name, "sim") || g_str_equal(target->name, "press");
    if (target->run(&ctl, &end) || !end)
        return ctl_fail_usage(error, "that command only prints something");
    action->warning = g_steal_pointer(&ctl.warning);
    if (g_error_matches(end, CTL_ERROR, CTL_ERROR_NO_DAEMON))
        return check_subcommand(&ctl, error) && check_choices(&ctl, error);
    g_propagate_error(error, g_steal_pointer(&end));
    return false;
}

CtlAction *ctl_action_new_command(const char *key, const char *text, GError **error)
{
    g_autoptr(CtlAction) action = split(CTL_ACTION_COMMAND, key, text, error);

    if (action && g_str_equal(action->words[0], "tdactl")) {
        g_auto(GStrv) all = action->words;

        action->words = g_strdupv(all + 1);
    }
    return action && check_command(action, error) ? g_steal_pointer(&action) : NULL;
}

static char *find_warning(const CtlAction *action)
{
    static const char *const operators[] = {"|", "||", "&", "&&", ">", ">>", "<", "2>&1", NULL};
    g_autofree char *found = g_find_program_in_path(action->words[0]);

    if (!found)
        return g_strdup_printf("there is no program '%s' that this user can run", action->words[0]);
    for (GStrv word = action->words + 1; *word; word++)
        if (g_strv_contains(operators, *word) ||
            ((*word)[0] == '$' && strstr(*word, "TDAD_") && !strchr(*word, ' ')))
            return g_strdup_printf("there is no shell, so the program gets '%s' as it is; for a "
                                   "shell, write sh -c '...'",
                                   *word);
    return NULL;
}

CtlAction *ctl_action_new_program(const char *key, const char *text, const char *folder,
                                  GError **error)
{
    /* If the whole value was one quoted path, the file's parser has already removed the quotes. */
    g_autofree char *whole = g_canonicalize_filename(text, folder);
    g_autofree char *quoted = g_shell_quote(text);
    const bool one_path = strchr(text, '/') && g_file_test(whole, G_FILE_TEST_IS_REGULAR);
    CtlAction *action = split(CTL_ACTION_PROGRAM, key, one_path ? quoted : text, error);

    if (action && strchr(action->words[0], '/') && !g_path_is_absolute(action->words[0])) {
        g_autofree char *relative = action->words[0];

        action->words[0] = g_canonicalize_filename(relative, folder);
    }
    if (action)
        action->warning = find_warning(action);
    return action;
}
