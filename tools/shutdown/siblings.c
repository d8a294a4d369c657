/* Looks in /proc for other children of this process's parent, ignoring those that are zombies. */
#include "siblings.h"

#include <glib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    char state; /* 0 if there is no such process */
    int64_t parent;
} Process;

static Process read_process(int64_t pid)
{
    g_autofree char *path = g_strdup_printf("/proc/%" G_GINT64_FORMAT "/stat", pid);
    g_autofree char *text = NULL;
    /* The format is "PID (NAME) STATE PARENT ...", and NAME may itself contain parentheses. */
    const char *rest = g_file_get_contents(path, &text, NULL, NULL) ? strrchr(text, ')') : NULL;

    if (!rest || strlen(rest) <= sizeof ") S ")
        return (Process){0};
    return (Process){rest[2], g_ascii_strtoll(rest + 4, NULL, 10)};
}

/*
 * True if the parent may still start other shutdown programs. systemd forks them one after another,
 * and sleeps only once it has started them all.
 */
static bool may_start_more(void)
{
    const char state = read_process(getppid()).state;

    return state == 'R' || state == 'D';
}

static bool is_living_sibling(const char *name)
{
    const int64_t pid = g_ascii_strtoll(name, NULL, 10);
    const Process process = pid > 0 && pid != getpid() ? read_process(pid) : (Process){0};

    return process.state && process.state != 'Z' && process.parent == getppid();
}

bool shutdown_has_siblings(void)
{
    g_autoptr(GDir) processes = NULL;
    const char *name;

    /*
     * Check the parent before scanning, so that no sibling can start unseen between the two checks.
     */
    if (may_start_more())
        return true;
    processes = g_dir_open("/proc", 0, NULL);
    while (processes && (name = g_dir_read_name(processes)))
        if (is_living_sibling(name))
            return true;
    return false;
}
