/* Runs each fuzz target on its seed inputs, and on the inputs that have revealed bugs. */
#include <glib/gstdio.h>

#include "scratch.h"
#include "target.h"

/*
 * Inputs named bad-* must be refused and all others accepted, so an outdated seed fails the test.
 */
static void replay(gconstpointer data)
{
    const FuzzTarget *target = data;
    const char *folder = g_test_get_filename(G_TEST_DIST, "tests/fuzz/inputs", target->name, NULL);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);

    g_assert_nonnull(dir);
    for (const char *name; (name = g_dir_read_name(dir));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *bytes = NULL;
        size_t size;

        g_test_message("%s", name);
        g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
        g_assert_cmpint(target->run((const uint8_t *)bytes, size), !=,
                        g_str_has_prefix(name, "bad-"));
    }
}

static bool accepts_quirks_file(const char *path)
{
    g_autofree char *text = g_strdup_printf("[Device a]\nBus=1\nQuirksFile=\"%s\"\n", path);

    return fuzz_config((const uint8_t *)text, strlen(text));
}

static void files_outside_the_scratch_folder_are_not_read(void)
{
    /* This file is empty, so it would be a valid quirks file if the parser could open it. */
    g_autofree char *outside = g_strconcat(fuzz_scratch_folder(), ".conf", NULL);
    g_autofree char *name = g_path_get_basename(outside);
    g_autofree char *relative = g_build_filename("..", name, NULL);

    g_assert_true(g_file_set_contents(outside, "", 0, NULL));
    g_assert_true(accepts_quirks_file(""));
    g_assert_false(accepts_quirks_file(outside));
    g_assert_false(accepts_quirks_file(relative));
    g_assert_false(g_file_test(outside, G_FILE_TEST_EXISTS));
    g_assert_no_errno(g_unlink(outside));
}

int main(int argc, char **argv)
{
    int status;

    g_test_init(&argc, &argv, NULL);
    fuzz_watch_log();
    for (const FuzzTarget *target = fuzz_targets; target->name; target++) {
        g_autofree char *path = g_strdup_printf("/fuzz/%s-keeps-its-promises", target->name);

        g_test_add_data_func(path, target, replay);
    }
    g_test_add_func("/fuzz/files-outside-the-scratch-folder-are-not-read",
                    files_outside_the_scratch_folder_are_not_read);
    status = g_test_run();
    fuzz_scratch_remove();
    return status;
}
