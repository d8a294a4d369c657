/* Watching a descriptor through which events come that clients wait for. */
#pragma once

#include <glib-unix.h>

/* g_unix_fd_add() with two system calls fewer. `callback` must not run the main loop. */
guint tdad_descriptor_watch(int fd, GIOCondition condition, GUnixFDSourceFunc callback,
                            gpointer data);
