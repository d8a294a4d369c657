/*
 * Tests that the sample configuration, from which tdad.conf(5) is made, lists exactly the keys that
 * the daemon reads.
 */
#include "base/error.h"
#include "base/keyfile-private.h"
#include "daemon/config.h"

static char *sample_path(void)
{
    return g_test_build_filename(G_TEST_DIST, "data", "config", "tdad.conf", NULL);
}

static TdadKeyFile *read_uncommented_sample(void)
{
    g_autofree char *path = sample_path();
    g_autoptr(GRegex) mark = g_regex_new("^#(?=[A-Z[])", G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *text = NULL;
    g_autofree char *active = NULL;
    g_autoptr(GError) error = NULL;
    TdadKeyFile *file;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    active = g_regex_replace_literal(mark, text, -1, 0, "", 0, NULL);
    file = tdad_key_file_parse(active, path, &error);
    g_assert_no_error(error);
    return file;
}

/* Returns the file's only group, after every feature has read its keys from it. */
static TdadSection *read_as_device(TdadKeyFile *file)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);
    const TdadEnvironment environment = {.clock = clock, .socket_dir = "/run/tdad"};
    TdadSection *section = tdad_key_file_sections(file)->pdata[0];
    g_autoptr(GError) error = NULL;
    g_autoptr(TdadDevice) device = tdad_device_new(&environment, file, section, &error);

    g_assert_no_error(error);
    g_assert_nonnull(device);
    return section;
}

static void test_keys_are_known(void)
{
    g_autoptr(TdadKeyFile) file = read_uncommented_sample();
    g_auto(GStrv) unknown = tdad_section_unknown_keys(read_as_device(file));

    g_assert_cmpstr(unknown[0], ==, NULL);
}

static void test_no_key_is_missing(void)
{
    g_autoptr(TdadKeyFile) file = read_uncommented_sample();
    const TdadSection *section = read_as_device(file);
    g_autofree const char **listed = tdad_section_keys(section);

    g_assert_cmpuint(section->asked->len, >, 0);
    for (guint i = 0; i < section->asked->len; i++) {
        const char *key = section->asked->pdata[i];

        if (key && !g_strv_contains(listed, key))
            g_test_fail_printf("add %s to data/config/tdad.conf", key);
    }
}

static void test_no_device(void)
{
    g_autofree char *path = sample_path();
    g_autoptr(GError) error = NULL;

    g_assert_null(tdad_config_load(path, &(TdadEnvironment){0}, &error));
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_NOT_CONFIGURED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sample-config/every-key-and-value-is-accepted", test_keys_are_known);
    g_test_add_func("/sample-config/every-key-of-the-daemon-is-listed", test_no_key_is_missing);
    g_test_add_func("/sample-config/as-shipped-it-touches-no-bus", test_no_device);
    return g_test_run();
}
