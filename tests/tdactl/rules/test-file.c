/* Tests how rules files are read, and what is said about their mistakes. */
#include "tdactl/rules/rule.h"

#include "support/files.h"
#include "tdactl/command-table.h"

#define WHEN "[Rule a]\nWhen=Key\n"

static char *folder;

static GPtrArray *load_bytes(const char *bytes, gssize length, char **notes, GError **error)
{
    g_autofree char *path = g_build_filename(folder, "rules.conf", NULL);
    g_autoptr(GPtrArray) list = g_ptr_array_new_null_terminated(1, g_free, TRUE);

    g_assert_true(g_file_set_contents(path, bytes, length, NULL));

    GPtrArray *rules = ctl_rules_load(path, list, error);

    if (notes)
        *notes = g_strjoinv("\n", (char **)list->pdata);
    return rules;
}

static void assert_matches(const char *text, const char *pattern)
{
    if (!g_pattern_match_simple(pattern, text))
        g_error("expected %s, but got %s", pattern, text);
}

static void test_mistakes(void)
{
    static const char *const cases[][2] = {
        {"[Rul a]\nWhen=Key\nDo=mute", "*:1: *the word Rule*"},
        {"[Rule]\nWhen=Key\nDo=mute", "*:1: *and a name*"},
        {WHEN "Do=mute\n" WHEN "Do=mute", "*:4: *earlier rule has this name*"},
        {"[Rule a]\nWehn=Key\nDo=mute", "*:2: Wehn=Key: *did you mean When?"},
        {WHEN "Do=mute\nDurring=mon", "*:4: *did you mean During?"},
        {"[Rule a]\nDo=mute", "*:1: *needs When= or During="},
        {WHEN, "*:1: *needs Do= or Run="},
        {WHEN "Do=mute\nAfterwards=mute off", "*:4: *During= and no When="},
        {WHEN "Do=mute\nDo=power off", "*:4: *another value*"},
        {"[Rule a]\nWhen=\nDo=mute", "*:2: *give a value*"},
        {"[Rule a]\nWhen=AlarmFried\nDo=mute", "*:2: *'AlarmFired'*"},
        {"[Rule a]\nWhen=Key nmae=KEY_UP\nDo=mute", "*:2: *no field 'nmae'*name*"},
        {"[Rule a]\nWhen=Key state=presed\nDo=mute", "*:2: *never match*pressed*"},
        {"[Rule a]\nWhen=Gesture name=KEY_REDD\nDo=mute", "*:2: *never match*KEY_RED*"},
        {"[Rule a]\nDuring=mon-fry 08:00-09:00\nDo=mute", "*:2: *did you mean 'fri'*"},
        {"[Rule a]\nDuring=mon\nZone=Europe/Berln\nDo=mute", "*:3: *Europe/Berlin*"},
        {WHEN "Zone=UTC\nDo=mute", "*:3: *only to During=*"},
        {WHEN "Timeout=0\nDo=mute", "*:3: *a duration*"},
        {WHEN "Device=the TV\nDo=mute", "*:3: *such as hdmi0"},
        {WHEN "Do=powre off", "*:3: Do=powre off: *'power'*"},
        {WHEN "Do=power of", "*:3: *did you mean 'off'?"},
        {WHEN "Do=input tkae", "*:3: *take*"},
        {WHEN "Do=input switch", "*:3: *PLACE is missing*"},
        {WHEN "Do=key selcet", "*:3: *select*"},
        {WHEN "Do=key --hodl 1s up", "*:3: *--hold*"},
        {WHEN "Do=volume up many", "*:3: *steps*"},
        {WHEN "Do=box power stanby", "*:3: *standby*"},
        {WHEN "Do=box deck plya", "*:3: *play*"},
        {WHEN "Do=send active-source nowhere", "*:3: *nowhere*"},
        {WHEN "Do=call Cec1.Pol 0", "*:3: *Cec1.Poll*"},
        {WHEN "Do=osd It's late", "*:3: *quote is never closed*"},
        {WHEN "Do=monitor", "*:3: *use Run=tdactl monitor*"},
        {WHEN "Do=doctor --direct", "*:3: *use Run=tdactl doctor*"},
        {WHEN "Do=display watch", "*:3: *use Run=tdactl display watch*"},
        {WHEN "Do=mute --socket x", "*:3: *cannot have --socket"},
        {WHEN "Do=call", "*:3: *only prints*"},
        {WHEN "Do=tdactl", "*:3: *a command is missing*"},
        {"[Rule a]\nDuring=mon\nAfterwards=power of", "*:3: Afterwards=*'off'?"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_test_message("%s", cases[i][1]);
        g_assert_null(load_bytes(cases[i][0], -1, NULL, &error));
        assert_matches(error->message, cases[i][1]);
        g_assert_cmpint(ctl_error_exit(error), ==, CTL_EXIT_USAGE);
    }
}

static void test_every_rule_is_checked(void)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *notes = NULL;

    g_assert_null(load_bytes(WHEN "Do=mtue\n[Rule b]\nWhen=Kye\nDo=mute\n", -1, &notes, &error));
    assert_matches(error->message, "*:3: *");
    assert_matches(notes, "*:5: *");
}

/* The check must not refuse what works, so it is given the examples of the commands' own help. */
static void test_examples_pass(void)
{
    unsigned passed = 0;

    for (const CtlCommand *const *command = ctl_commands; *command; command++) {
        for (const CtlExample *example = (*command)->examples; example->line; example++) {
            g_autoptr(GError) error = NULL;
            g_autoptr(CtlAction) action = NULL;

            if (!g_str_has_prefix(example->line, "tdactl ") || strpbrk(example->line, "|<>"))
                continue;
            action = ctl_action_new_command("Do", example->line, &error);
            passed += action != NULL;
            if (!action && !strstr(error->message, "use Run=") &&
                !strstr(error->message, "only prints"))
                g_error("%s: %s", example->line, error->message);
        }
    }
    g_assert_cmpuint(passed, >, 40);
}

static void test_warnings(void)
{
    static const char *const cases[][2] = {
        {WHEN "Run=no-such-program", "*:3: *warning: there is no program 'no-such-program'*"},
        {WHEN "Do=power off ampp", "*:3: *warning: unless a device is called 'ampp'*amp*"},
        {WHEN "Do=box deck play", ""},
        {WHEN "Run=echo a > b", "*:3: *no shell*'>'*"},
        {WHEN "Run=echo $TDAD_NAME", "*:3: *no shell*'$TDAD_NAME'*"},
        {WHEN "Run=sh -c 'echo \"$TDAD_NAME\" > b'", ""},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *notes = NULL;
        g_autoptr(GPtrArray) rules = load_bytes(cases[i][0], -1, &notes, NULL);

        g_assert_nonnull(rules);
        assert_matches(notes, cases[i][1]);
    }
}

static void test_program_paths(void)
{
    static const char *const lines[] = {WHEN "Run=\"./my script\"", WHEN "Run='./my script' a"};
    g_autofree char *path = g_build_filename(folder, "my script", NULL);

    test_file_write(folder, "my script", "");
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autoptr(GPtrArray) rules = load_bytes(lines[i], -1, NULL, NULL);
        const CtlAction *action = ((CtlRule *)rules->pdata[0])->actions[CTL_ACTION_PROGRAM];

        g_assert_cmpstr(action->words[0], ==, path);
        g_assert_cmpuint(g_strv_length(action->words), ==, i + 1);
    }
}

static void check_same_rule(const char *bytes, gssize length)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) rules = load_bytes(bytes, length, NULL, &error);
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();

    g_assert_no_error(error);

    const CtlRule *rule = rules->pdata[0];

    g_assert_cmpstr(rule->name, ==, "tea time");
    g_assert_cmpstrv(rule->actions[CTL_ACTION_COMMAND]->words,
                     ((const char *[]){"osd", "--keep", "Tea is ready", NULL}));
    g_assert_cmpint(ctl_window_at(rule->during, utc, 0).next_check, ==, 16 * 3600);
}

static void test_editors(void)
{
    static const char plain[] =
        "[Rule tea time]\nDuring=mon-fri 16:00-17:00\nDo=osd --keep 'Tea is ready'\n";
    glong units;
    g_autofree gunichar2 *wide = g_utf8_to_utf16(plain, -1, NULL, &units, NULL);

    check_same_rule(plain, -1);
    check_same_rule((const char *)wide, 2 * units);
    check_same_rule("\ufeff[rule tea time]\r\n\tduring = Mon–Fri\u00a016:00–17:00  # caf\xe9\r\n"
                    "DO = osd --keep “Tea is ready”",
                    -1);
}

static void test_too_many(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GError) error = NULL;

    for (int i = 0; i <= 10000; i++)
        g_string_append_printf(text, "[Rule %d]\nWhen=Key\nDo=mute\n", i);
    g_assert_null(load_bytes(text->str, -1, NULL, &error));
    assert_matches(error->message, "*:30001: *10000 rules at most");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    folder = test_folder_new();
    g_test_add_func("/rules-file/mistakes-name-their-line-and-the-right-word", test_mistakes);
    g_test_add_func("/rules-file/every-rule-is-checked", test_every_rule_is_checked);
    g_test_add_func("/rules-file/examples-of-commands-pass-the-check", test_examples_pass);
    g_test_add_func("/rules-file/doubtful-actions-get-a-warning", test_warnings);
    g_test_add_func("/rules-file/program-is-found-beside-the-file", test_program_paths);
    g_test_add_func("/rules-file/reads-the-same-from-any-editor", test_editors);
    g_test_add_func("/rules-file/too-many-rules-are-refused", test_too_many);

    const int status = g_test_run();

    test_folder_remove(folder);
    g_free(folder);
    return status;
}
