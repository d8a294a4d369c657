/* Tests the rules that every command's declaration must follow, and the command line parser. */
#include "tdactl/command-table.h"
#include "tdactl/failure.h"
#include "tdactl/help.h"
#include "tdactl/parser.h"

/* Returns the words after the first "tdactl" in a shell line, up to a pipe or other operator. */
static GStrv own_words(const char *line)
{
    g_autoptr(GStrvBuilder) own = g_strv_builder_new();
    g_auto(GStrv) words = NULL;

    g_assert_nonnull(strstr(line, "tdactl "));
    g_assert_true(g_shell_parse_argv(strstr(line, "tdactl "), NULL, &words, NULL));
    for (size_t i = 1; words[i] && !(words[i][0] && strchr("|<>&;", words[i][0])); i++)
        g_strv_builder_add(own, words[i]);
    return g_strv_builder_end(own);
}

static unsigned check_declaration(const CtlCommand *command)
{
    unsigned count = 0;

    g_test_message("%s", command->name);
    g_assert_true(command->run || command->subcommands);
    g_assert_true(g_ascii_isupper(command->summary[0]));
    g_assert_false(g_str_has_suffix(command->summary, "."));
    for (const CtlOption *option = command->options; option && option->name; option++) {
        g_assert_nonnull(option->summary);
        for (const CtlOption *global = ctl_global_options; global->name; global++) {
            g_assert_cmpstr(option->name, !=, global->name);
            g_assert_true(!option->letter || option->letter != global->letter);
        }
    }
    for (const CtlExample *example = command->examples; example && example->line; example++) {
        g_auto(GStrv) words = own_words(example->line);
        g_autoptr(GError) error = NULL;
        CtlArguments arguments;

        g_test_message("%s", example->line);
        if (ctl_arguments_parse(&arguments, (const char *const *)words, &error))
            ctl_arguments_check(&arguments, &error);
        g_assert_no_error(error);
        ctl_arguments_clear(&arguments);
        count++;
    }
    for (const CtlCommand *each = command->subcommands; each && each->name; each++)
        count += check_declaration(each);
    return count;
}

static void test_examples(void)
{
    for (const CtlCommand *const *each = ctl_commands; *each; each++)
        g_assert_cmpuint(check_declaration(*each), >, 0);
}

static void test_help_and_manual(void)
{
    g_autofree char *overview = ctl_help(&(CtlArguments){0}, false);
    g_autofree char *manual = ctl_manual();

    for (const CtlCommand *const *each = ctl_commands; *each; each++) {
        g_autofree char *help = ctl_help(&(CtlArguments){.command = *each}, false);
        g_autofree char *entry = g_strdup_printf("\n  %s ", (*each)->name);
        g_autoptr(GString) heading = g_string_new((*each)->name);

        g_string_replace(heading, "-", "\\-", 0);
        g_string_prepend(heading, ".SS \\&tdactl ");
        g_assert_nonnull(strstr(overview, entry));
        g_assert_nonnull(strstr(help, "\nExamples:\n"));
        g_assert_nonnull(strstr(manual, heading->str));
    }
}

static void test_exits_are_documented(void)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "docs/reference/tdactl.md", NULL);
    g_autofree char *page = NULL;

    g_assert_true(g_file_get_contents(path, &page, NULL, NULL));
    for (const CtlExitInfo *each = ctl_exits; each->summary; each++) {
        g_autofree char *row = g_strdup_printf("| %d | %s |", each->status, each->summary);

        if (!strstr(page, row))
            g_error("docs/reference/tdactl.md lacks the row %s", row);
    }
}

static void test_mistakes(void)
{
    static const char *const cases[][2] = {
        {"tdactl stauts", "*'stauts'*status*"},
        {"tdactl wiring", "*did you mean 'doctor' (Check the board*"},
        {"tdactl xyzzy", "there is no command 'xyzzy'"},
        {"tdactl status --countres", "*'--countres'*--counters*"},
        {"tdactl status --json=yes", "--json takes no value"},
        {"tdactl status --device", "--device needs a value, NAME"},
        {"tdactl status now", "'now' is one argument too many: 'tdactl status' takes none"},
        {"tdactl record", "FILE is missing from 'tdactl record FILE'"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(GStrv) words = own_words(cases[i][0]);
        g_autoptr(GError) error = NULL;
        CtlArguments arguments;

        g_assert_false(ctl_arguments_parse(&arguments, (const char *const *)words, &error) &&
                       ctl_arguments_check(&arguments, &error));
        g_test_message("%s", error->message);
        g_assert_true(g_pattern_match_simple(cases[i][1], error->message));
        g_assert_cmpint(ctl_error_exit(error), ==, CTL_EXIT_USAGE);
        ctl_arguments_clear(&arguments);
    }
}

static void test_options_anywhere(void)
{
    g_auto(GStrv) words = own_words("tdactl -d a call --socket=/b X -5 - --json -- --help");
    CtlArguments arguments;

    g_assert_true(ctl_arguments_parse(&arguments, (const char *const *)words, NULL));
    g_assert_cmpstr(arguments.command->name, ==, "call");
    g_assert_cmpstrv(arguments.words->pdata, ((const char *[]){"X", "-5", "-", "--help", NULL}));
    g_assert_cmpuint(g_hash_table_size(arguments.options), ==, 3);
    g_assert_cmpstr(((GPtrArray *)g_hash_table_lookup(arguments.options, "socket"))->pdata[0], ==,
                    "/b");
    ctl_arguments_clear(&arguments);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/commands/each-has-examples-that-parse", test_examples);
    g_test_add_func("/commands/each-is-in-help-and-manual", test_help_and_manual);
    g_test_add_func("/commands/exit-statuses-are-documented", test_exits_are_documented);
    g_test_add_func("/commands/mistakes-are-named", test_mistakes);
    g_test_add_func("/commands/options-stand-anywhere", test_options_anywhere);
    return g_test_run();
}
