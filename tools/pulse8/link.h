/* The symbolic link by which programs find the pseudo-terminal. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct P8Link P8Link;

/* Reserves the path by locking PATH.lock. Fails if another bridge has it. */
P8Link *p8_link_new(const char *path, GError **error);

/* In one step, so that the path always exists. It replaces only a link to a pseudo-terminal. */
bool p8_link_point(P8Link *link, const char *terminal, GError **error);

/* Removes the link, unless something else has taken its place. */
void p8_link_free(P8Link *link);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(P8Link, p8_link_free)
