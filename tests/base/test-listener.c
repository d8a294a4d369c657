/* Tests how a listener creates, replaces and removes its socket file. */
#include <glib/gstdio.h>
#include <sys/socket.h>

#include "base/listener.h"
#include "base/unix-socket.h"

typedef struct {
    char *folder;
    char *path;
} Place;

static void set_up(Place *place, gconstpointer data)
{
    place->folder = g_dir_make_tmp("tdad-XXXXXX", NULL);
    place->path = g_build_filename(place->folder, "socket", NULL);
}

/* Removing the folder fails if a listener has left its socket file in it. */
static void tear_down(Place *place, gconstpointer data)
{
    g_assert_no_errno(g_rmdir(place->folder));
    g_free(place->folder);
    g_free(place->path);
}

static void assert_listening(const char *path)
{
    const int fd = tdad_unix_connect(path, 0);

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

static void test_mode(Place *place, gconstpointer data)
{
    const mode_t masks[] = {0, 077};
    const char *path = place->path;

    g_assert_no_errno(g_rmdir(place->folder));
    for (size_t i = 0; i < G_N_ELEMENTS(masks); i++) {
        const mode_t before = umask(masks[i]);
        TdadListener *listener = tdad_listener_new(path, NULL);
        struct stat file;

        umask(before);
        g_assert_no_errno(stat(path, &file));
        g_assert_cmpuint(file.st_mode, ==, S_IFSOCK | 0660);
        /* The socket's own mode shows the permissions with which the file was created. */
        g_assert_no_errno(fstat(tdad_listener_get_fd(listener), &file));
        g_assert_cmpuint(file.st_mode, ==, S_IFSOCK | 0660);
        tdad_listener_free(listener);
        g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    }
}

static void test_stale(Place *place, gconstpointer data)
{
    const char *path = place->path;

    g_assert_no_errno(mknod(path, S_IFSOCK | 0600, 0));
    g_autoptr(TdadListener) listener = tdad_listener_new(path, NULL);

    g_assert_nonnull(listener);
    assert_listening(path);
}

static void test_live(Place *place, gconstpointer data)
{
    const char *path = place->path;
    g_autoptr(TdadListener) listener = tdad_listener_new(path, NULL);

    assert_refused(path, G_IO_ERROR_ADDRESS_IN_USE);
    assert_listening(path);

    /* A socket is also left alone when its listener's queue is full. */
    g_assert_no_errno(listen(tdad_listener_get_fd(listener), 0));
    assert_refused(path, G_IO_ERROR_ADDRESS_IN_USE);
}

static void test_other_files(Place *place, gconstpointer data)
{
    const char *path = place->path;
    g_autofree char *long_path = g_strdup_printf("%s%0108d", path, 0);

    g_assert_true(g_file_set_contents(path, "precious", -1, NULL));
    assert_refused(path, G_IO_ERROR_EXISTS);
    g_assert_true(g_file_test(path, G_FILE_TEST_IS_REGULAR));

    g_assert_no_errno(g_unlink(path));
    g_assert_no_errno(symlink("nowhere", path));
    assert_refused(path, G_IO_ERROR_EXISTS);
    assert_refused(long_path, G_IO_ERROR_FILENAME_TOO_LONG);
    g_assert_no_errno(g_unlink(path));
}

static void test_successor(Place *place, gconstpointer data)
{
    const char *path = place->path;
    TdadListener *first = tdad_listener_new(path, NULL);

    g_assert_no_errno(g_unlink(path));
    g_autoptr(TdadListener) second = tdad_listener_new(path, NULL);

    g_assert_nonnull(second);
    tdad_listener_free(first);
    assert_listening(path);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add("/listener/folder-is-made-and-mode-is-0660-whatever-the-umask", Place, NULL, set_up,
               test_mode, tear_down);
    g_test_add("/listener/stale-socket-is-replaced", Place, NULL, set_up, test_stale, tear_down);
    g_test_add("/listener/live-socket-is-left-alone", Place, NULL, set_up, test_live, tear_down);
    g_test_add("/listener/other-file-is-never-removed", Place, NULL, set_up, test_other_files,
               tear_down);
    g_test_add("/listener/socket-of-a-successor-is-left-alone", Place, NULL, set_up, test_successor,
               tear_down);
    return g_test_run();
}
