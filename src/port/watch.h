/* Notifies the caller when a DRM connector or an EDID file may have changed. */
#pragma once

#include <glib.h>

typedef struct TdadWatch TdadWatch;
typedef void (*TdadWatchFunc)(gpointer data);

/*
 * Watches the connectors in `folder`. In sysfs this uses the kernel's uevents, and works even
 * before a driver has created the folder; elsewhere it uses inotify. Returns NULL if changes cannot
 * be watched, in which case the caller has to poll.
 */
TdadWatch *tdad_watch_new_drm(const char *folder, TdadWatchFunc callback, gpointer data);

/*
 * Watches a file, which may not exist yet and may be replaced. Returns NULL if the caller has to
 * poll.
 */
TdadWatch *tdad_watch_new_file(const char *path, TdadWatchFunc callback, gpointer data);

/* Watches for DRM uevents on a non-blocking datagram socket, and takes ownership of `fd`. */
TdadWatch *tdad_watch_new_uevents(int fd, TdadWatchFunc callback, gpointer data);

void tdad_watch_free(TdadWatch *watch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadWatch, tdad_watch_free)
