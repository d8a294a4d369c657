/* Creates a GSource whose file descriptor stays in the poll set while its callback runs. */
#include "base/descriptor.h"

guint tdad_descriptor_watch(int fd, GIOCondition condition, GUnixFDSourceFunc callback,
                            gpointer data)
{
    g_autoptr(GSource) source = g_unix_fd_source_new(fd, condition);

    g_source_set_callback(source, G_SOURCE_FUNC(callback), data, NULL);
    /*
     * Without this flag, GLib removes the descriptor from the poll set before each callback and
     * adds it again afterwards, and wakes the main loop for both changes.
     */
    g_source_set_can_recurse(source, TRUE);
    return g_source_attach(source, NULL);
}
