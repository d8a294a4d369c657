/* A listening Unix stream socket, together with its file in the file system. */
#pragma once

#include <gio/gio.h>

typedef struct TdadListener TdadListener;

/*
 * Listens on `path`. It uses the socket that systemd has passed for that path, if there is one.
 * Otherwise it creates the folder and binds a socket with mode 0660, replacing a stale socket file.
 * It fails with G_IO_ERROR_ADDRESS_IN_USE if another program listens there, and with
 * G_IO_ERROR_EXISTS if the path is not a socket.
 */
TdadListener *tdad_listener_new(const char *path, GError **error);

/*
 * Like tdad_listener_new(), but it also accepts a socket from systemd that has another path, if its
 * FileDescriptorName is `name` or if it is the only socket that was passed.
 */
TdadListener *tdad_listener_new_main(const char *path, const char *name, GError **error);

/* Closes the socket. Removes its file if the listener created it and nothing has replaced it. */
void tdad_listener_free(TdadListener *listener);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadListener, tdad_listener_free)

/* Returns the listening descriptor, which is non-blocking. The listener owns it. */
int tdad_listener_get_fd(const TdadListener *listener);
