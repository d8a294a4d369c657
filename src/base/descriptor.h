/* Watches a file descriptor in the main loop, for events whose latency matters to clients. */
#pragma once

#include <glib-unix.h>

/*
 * Works like g_unix_fd_add(), but makes two fewer system calls for each event. `callback` must not
 * run the main loop. Returns the ID of the source.
 */
guint tdad_descriptor_watch(int fd, GIOCondition condition, GUnixFDSourceFunc callback,
                            gpointer data);
