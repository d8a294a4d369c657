/* The scratch folder, and the wrappers that keep parsers inside it. */
#include "scratch.h"

#include <glib/gstdio.h>

#include "base/error.h"
#include "base/text.h"

/* Larger than any input. With the product's own limits, each run would allocate up to 64 MiB. */
#define READ_LIMIT ((size_t)64 * 1024)

const char *fuzz_scratch_folder(void)
{
    static char *folder;

    if (!folder)
        folder = g_dir_make_tmp("tdad-fuzz-XXXXXX", NULL);
    g_assert_nonnull(folder);
    return folder;
}

static void empty_folder(void)
{
    g_autoptr(GDir) dir = g_dir_open(fuzz_scratch_folder(), 0, NULL);

    for (const char *name; (name = g_dir_read_name(dir));) {
        g_autofree char *path = g_build_filename(fuzz_scratch_folder(), name, NULL);

        g_assert_no_errno(g_unlink(path));
    }
}

char *fuzz_scratch_write(const char *name, const uint8_t *data, size_t size)
{
    char *path = g_build_filename(fuzz_scratch_folder(), name, NULL);

    empty_folder();
    g_assert_true(g_file_set_contents_full(path, (const char *)data, (gssize)size,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return path;
}

void fuzz_scratch_remove(void)
{
    empty_folder();
    g_assert_no_errno(g_rmdir(fuzz_scratch_folder()));
}

/* The folder contains no links, so it is enough to check the path's text. */
static bool is_inside(const char *path)
{
    const char *folder = fuzz_scratch_folder();
    const size_t length = strlen(folder);

    return g_str_has_prefix(path, folder) && path[length] == '/' && !strstr(path + length, "..");
}

__typeof__(g_file_test) __real_g_file_test, __wrap_g_file_test;
__typeof__(tdad_text_read_file) __real_tdad_text_read_file, __wrap_tdad_text_read_file;

gboolean __wrap_g_file_test(const char *path, GFileTest test)
{
    return is_inside(path) && __real_g_file_test(path, test);
}

char *__wrap_tdad_text_read_file(const char *path, size_t limit, GError **error)
{
    if (is_inside(path))
        return __real_tdad_text_read_file(path, MIN(limit, READ_LIMIT), error);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, "%s is outside the scratch folder", path);
    return NULL;
}
