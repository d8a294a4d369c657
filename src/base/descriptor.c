/* A descriptor's source that stays in the main loop's poll set while it is dispatched. */
#include "base/descriptor.h"

guint tdad_descriptor_watch(int fd, GIOCondition condition, GUnixFDSourceFunc callback,
                            gpointer data)
{
    g_autoptr(GSource) source = g_unix_fd_source_new(fd, condition);

    g_source_set_callback(source, G_SOURCE_FUNC(callback), data, NULL);
    /* Else GLib takes the descriptor out and puts it back, and wakes itself for each change. */
    g_source_set_can_recurse(source, TRUE);
    return g_source_attach(source, NULL);
}
