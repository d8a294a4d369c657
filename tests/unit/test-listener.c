/* What a listener does with its path, whatever is there. */
#include <glib/gstdio.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "base/listener.h"

/* Each test has a cache folder of its own, which does not exist at first. */
static char *new_path(void)
{
    return g_build_filename(g_get_user_cache_dir(), "s", NULL);
}

static void assert_listening(const char *path)
{
    const int fd = tdad_listener_connect(path, 0);

    g_assert_no_errno(fd);
    close(fd);
}

static void assert_refused(const char *path, GIOErrorEnum code)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(tdad_listener_new(path, &error));
    g_assert_error(error, G_IO_ERROR, (int)code);
    g_assert_nonnull(strstr(error->message, path));
}

static void test_mode(void)
{
    const mode_t masks[] = {0, 077};
    g_autofree char *path = new_path();

    for (size_t i = 0; i < G_N_ELEMENTS(masks); i++) {
        const mode_t before = umask(masks[i]);
        TdadListener *listener = tdad_listener_new(path, NULL);
        struct stat file;

        umask(before);
        g_assert_no_errno(stat(path, &file));
        g_assert_cmpuint(file.st_mode, ==, S_IFSOCK | 0660);
        /* The socket's own mode is what the file was born with. */
        g_assert_no_errno(fstat(tdad_listener_get_fd(listener), &file));
        g_assert_cmpuint(file.st_mode, ==, S_IFSOCK | 0660);
        tdad_listener_free(listener);
        g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    }
}

static void test_stale(void)
{
    g_autofree char *path = new_path();

    g_assert_no_errno(g_mkdir_with_parents(g_get_user_cache_dir(), 0700));
    g_assert_no_errno(mknod(path, S_IFSOCK | 0600, 0));
    g_autoptr(TdadListener) listener = tdad_listener_new(path, NULL);

    g_assert_nonnull(listener);
    assert_listening(path);
}

static void test_live(void)
{
    g_autofree char *path = new_path();
    g_autoptr(TdadListener) listener = tdad_listener_new(path, NULL);

    assert_refused(path, G_IO_ERROR_ADDRESS_IN_USE);
    assert_listening(path);

    /* The same when it is too busy to take another client. */
    g_assert_no_errno(listen(tdad_listener_get_fd(listener), 0));
    assert_refused(path, G_IO_ERROR_ADDRESS_IN_USE);
}

static void test_other_files(void)
{
    g_autofree char *path = new_path();
    g_autofree char *long_path = g_strdup_printf("%s%0108d", path, 0);

    g_assert_no_errno(g_mkdir_with_parents(g_get_user_cache_dir(), 0700));
    g_assert_true(g_file_set_contents(path, "precious", -1, NULL));
    assert_refused(path, G_IO_ERROR_EXISTS);
    g_assert_true(g_file_test(path, G_FILE_TEST_IS_REGULAR));

    g_assert_no_errno(g_unlink(path));
    g_assert_no_errno(symlink("nowhere", path));
    assert_refused(path, G_IO_ERROR_EXISTS);
    assert_refused(long_path, G_IO_ERROR_FILENAME_TOO_LONG);
}

static void test_successor(void)
{
    g_autofree char *path = new_path();
    TdadListener *first = tdad_listener_new(path, NULL);

    g_assert_no_errno(g_unlink(path));
    g_autoptr(TdadListener) second = tdad_listener_new(path, NULL);

    g_assert_nonnull(second);
    tdad_listener_free(first);
    assert_listening(path);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/listener/mode-is-0660", test_mode);
    g_test_add_func("/listener/stale-is-replaced", test_stale);
    g_test_add_func("/listener/live-is-left", test_live);
    g_test_add_func("/listener/other-file-is-left", test_other_files);
    g_test_add_func("/listener/successor-is-left", test_successor);
    return g_test_run();
}
