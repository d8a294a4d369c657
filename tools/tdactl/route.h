/* The ways to the daemon, in the order in which they are tried. */
#pragma once

#include "client/client.h"

typedef struct {
    char *socket; /* NULL for none */
    GBusType bus; /* G_BUS_TYPE_NONE for none */
} CtlRoute;

/* From --socket (or NULL), --session and the environment. */
CtlRoute ctl_route_choose(const char *socket, bool session);
void ctl_route_clear(CtlRoute *route);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CtlRoute, ctl_route_clear)

/*
 * A client of a daemon that has answered with its *devices. Otherwise CTL_ERROR_NO_DAEMON or
 * CTL_ERROR_NOT_ALLOWED, with what to do about it.
 */
TdadClient *ctl_route_connect(const CtlRoute *route, GVariant **devices, GError **error);
