/* Access to the built-in data files. */
#include "base/resource.h"

#include <stdlib.h>

#include "resources.h"

const char *tdad_resource_text(const char *path)
{
    g_autofree char *full = g_strconcat("/org/tdad/", path, NULL);
    g_autoptr(GBytes) bytes = g_resource_lookup_data(tdad_get_resource(), full, 0, NULL);

    /* Uncompressed resources point into the program's image, and end with a NUL. */
    return bytes ? g_bytes_get_data(bytes, NULL) : NULL;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

GStrv tdad_resource_list(const char *folder)
{
    g_autofree char *full = g_strconcat("/org/tdad/", folder, "/", NULL);
    GStrv names = g_resource_enumerate_children(tdad_get_resource(), full, 0, NULL);

    if (!names)
        return g_new0(char *, 1);
    qsort(names, g_strv_length(names), sizeof *names, compare_names);
    return names;
}
