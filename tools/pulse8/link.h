/* The symbolic link by which programs find the pseudo-terminal. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct P8Link P8Link;

/* Reserves `path` by locking PATH.lock. Fails if another tdad-pulse8 holds that lock. */
P8Link *p8_link_new(const char *path, GError **error);

/*
 * Points the link at `terminal` atomically, so that the path never disappears. Fails if the path
 * holds anything other than a link to a pseudo-terminal.
 */
bool p8_link_point(P8Link *link, const char *terminal, GError **error);

/* Removes the link, unless something else has replaced it, and releases the lock. */
void p8_link_free(P8Link *link);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(P8Link, p8_link_free)
