/* Word from the kernel that a connector or an EDID file may have changed. */
#pragma once

#include <glib.h>

typedef struct TdadWatch TdadWatch;
typedef void (*TdadWatchFunc)(gpointer data);

/*
 * Follows the connectors in `folder`: by the kernel's uevents if that is in sysfs, even before a
 * driver has made it, and else as plain files. Both constructors return NULL if the kernel will not
 * tell of changes, so that the caller has to poll.
 */
TdadWatch *tdad_watch_new_drm(const char *folder, TdadWatchFunc callback, gpointer data);

/* Follows a file that may not exist yet, and may be replaced. */
TdadWatch *tdad_watch_new_file(const char *path, TdadWatchFunc callback, gpointer data);

/* Takes over a non-blocking datagram socket on which uevents arrive. */
TdadWatch *tdad_watch_new_uevents(int fd, TdadWatchFunc callback, gpointer data);

void tdad_watch_free(TdadWatch *watch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadWatch, tdad_watch_free)
