/* Serves the registry's devices with the Varlink protocol on a Unix socket. */
#pragma once

#include "api/registry.h"

#define TDAD_VARLINK_MAX_CONNECTIONS 1024

#define TDAD_TYPE_VARLINK_SERVER (tdad_varlink_server_get_type())
G_DECLARE_FINAL_TYPE(TdadVarlinkServer, tdad_varlink_server, TDAD, VARLINK_SERVER, GObject)

/*
 * Serves the socket that systemd has passed in, or otherwise binds `path` (see base/listener.h).
 * G_IO_ERROR_ADDRESS_IN_USE means that another daemon is serving that path. This also raises the
 * process's limit on open files.
 */
TdadVarlinkServer *tdad_varlink_server_new(TdadRegistry *registry, const char *path,
                                           GError **error);

/*
 * Writes as much pending output as it can without blocking, closes all connections, and removes the
 * socket file if the server created it. Dropping the last reference does the same. Do not call this
 * from within a method handler.
 */
void tdad_varlink_server_close(TdadVarlinkServer *self);
