/* Keeps the docs' table of unconfirmed readings in step with the self-test. */
#include "tdactl/selftest/selftest.h"

enum {
    COLUMN_SETTINGS = 5,
    COLUMN_TEST,
    COLUMNS = COLUMN_TEST + 2
};

/* Returns true if the self-test reports on this simulator setting. */
static bool is_reported(const char *setting)
{
    for (size_t i = 0; i < READING_COUNT; i++)
        if (g_strv_contains(ctl_readings[i].switches, setting))
            return true;
    return false;
}

static void check_row(const char *row, const CtlReading *reading, const char *const *tests)
{
    g_auto(GStrv) cells = g_strsplit(row, "|", -1);

    g_assert_cmpuint(g_strv_length(cells), ==, COLUMNS);

    g_auto(GStrv) settings = g_strsplit(cells[COLUMN_SETTINGS], "`", -1);
    g_autofree char *test =
        reading->test
            ? g_strdup_printf("`%s` settles `%s`", reading->test, reading->name)
            : g_strdup_printf("None settles `%s`: %s", reading->name, reading->untestable_reason);

    g_assert_cmpstr(g_strstrip(cells[COLUMN_TEST]), ==, test);
    for (const char *const *name = reading->switches; *name; name++)
        g_assert_true(g_strv_contains((const char *const *)settings, *name));
    for (unsigned i = 1; i < g_strv_length(settings); i += 2)
        g_assert_true(is_reported(settings[i]));
    g_assert_true(reading->test ? g_strv_contains(tests, reading->test)
                                : !!reading->untestable_reason);
}

static void test_rows(void)
{
    g_autofree char *path =
        g_test_build_filename(G_TEST_DIST, "docs/internals/unconfirmed-readings.md", NULL);
    g_autofree char *text = NULL;
    g_auto(GStrv) tests = ctl_selftest_list();
    size_t count = 0;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));

    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    for (size_t i = 0; lines[i]; i++) {
        if (!g_str_has_prefix(lines[i], "| ") || g_str_has_prefix(lines[i], "| Part |"))
            continue;
        g_test_message("each row needs its entry in selftest/readings.c: %.70s", lines[i]);
        g_assert_cmpuint(count, <, READING_COUNT);
        check_row(lines[i], &ctl_readings[count++], (const char *const *)tests);
    }
    g_assert_cmpuint(count, ==, READING_COUNT);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/selftest/each-unconfirmed-reading-names-its-test", test_rows);
    return g_test_run();
}
