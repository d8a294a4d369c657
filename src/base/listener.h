/* A listening Unix stream socket, and the file that names it. */
#pragma once

#include <gio/gio.h>

typedef struct TdadListener TdadListener;

/*
 * Takes the socket that systemd has passed for `path`, or else binds it with mode 0660, creating
 * the folder. A stale socket file is replaced. A live one gives G_IO_ERROR_ADDRESS_IN_USE, and any
 * other kind of file G_IO_ERROR_EXISTS.
 */
TdadListener *tdad_listener_new(const char *path, GError **error);

/* The same, but first takes a passed socket called `name`, or the only one, wherever it is. */
TdadListener *tdad_listener_new_main(const char *path, const char *name, GError **error);

/* Removes the file, if the listener made it and nothing has replaced it. */
void tdad_listener_free(TdadListener *listener);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadListener, tdad_listener_free)

/* It does not block. */
int tdad_listener_get_fd(const TdadListener *listener);
