/* The registry's devices, served as Varlink on a Unix socket. */
#pragma once

#include "api/registry.h"

#define TDAD_VARLINK_MAX_CONNECTIONS 1024

#define TDAD_TYPE_VARLINK_SERVER (tdad_varlink_server_get_type())
G_DECLARE_FINAL_TYPE(TdadVarlinkServer, tdad_varlink_server, TDAD, VARLINK_SERVER, GObject)

/*
 * Serves the socket that systemd has passed, or else binds `path` as base/listener.h describes:
 * G_IO_ERROR_ADDRESS_IN_USE means that another daemon is there. Raises the limit on open files.
 */
TdadVarlinkServer *tdad_varlink_server_new(TdadRegistry *registry, const char *path,
                                           GError **error);

/*
 * Writes what it can without blocking, makes every peer leave, and removes a socket file that it
 * made. Dropping the last reference does the same. Not to be called from within a handler.
 */
void tdad_varlink_server_close(TdadVarlinkServer *self);
