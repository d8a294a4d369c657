/* Chooses the socket and the bus on which to look for the daemon, and connects to it. */
#pragma once

#include "client/client.h"

typedef struct {
    char *socket; /* NULL for none */
    GBusType bus; /* G_BUS_TYPE_NONE for none */
} CtlRoute;

/* Chooses the route from --socket (NULL if absent), --session and $TDAD_SOCKET, in that order. */
CtlRoute ctl_route_choose(const char *socket, bool session);
void ctl_route_clear(CtlRoute *route);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CtlRoute, ctl_route_clear)

/*
 * Tries the route's socket and bus, and returns a client for the first on which the daemon lists
 * its devices. The list is stored in *devices. If neither works, the error is usually
 * CTL_ERROR_NO_DAEMON or CTL_ERROR_NOT_ALLOWED, and its message says what to do.
 */
TdadClient *ctl_route_connect(const CtlRoute *route, GVariant **devices, GError **error);
