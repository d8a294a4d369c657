/* Finding them in /proc, where those that have ended may linger as zombies. */
#include "siblings.h"

#include <glib.h>
#include <string.h>
#include <unistd.h>

static bool is_living_sibling(const char *name)
{
    g_autofree char *path = g_build_filename("/proc", name, "stat", NULL);
    g_autofree char *text = NULL;
    const char *rest;

    if (!g_ascii_isdigit(name[0]) || g_ascii_strtoll(name, NULL, 10) == getpid() ||
        !g_file_get_contents(path, &text, NULL, NULL))
        return false;
    /* "PID (NAME) STATE PARENT ...", where the name may hold anything. */
    rest = strrchr(text, ')');
    return rest && strlen(rest) > sizeof ") S " && rest[2] != 'Z' &&
           g_ascii_strtoll(rest + 4, NULL, 10) == getppid();
}

bool shutdown_has_siblings(void)
{
    g_autoptr(GDir) processes = g_dir_open("/proc", 0, NULL);
    const char *name;

    while (processes && (name = g_dir_read_name(processes)))
        if (is_living_sibling(name))
            return true;
    return false;
}
