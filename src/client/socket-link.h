/* One of a client's connections to the socket, and the calls that wait on it. */
#pragma once

#include "api/json.h"

typedef struct TdadSocketLink TdadSocketLink;

/*
 * Gets each message in turn, and at last NULL with the reason why there will be no more. It may
 * close the link, and may run the main loop.
 */
typedef void (*TdadSocketLinkFunc)(gpointer data, TdadSocketLink *link, json_t *message,
                                   const GError *error);

/* Fails as client/client.h describes. */
TdadSocketLink *tdad_socket_link_open(const char *path, TdadSocketLinkFunc callback, gpointer data,
                                      GError **error);

/* No task may be waiting. */
void tdad_socket_link_close(TdadSocketLink *link);

/* Takes `call`, and keeps `task` until tdad_socket_link_pop() gives it back. */
void tdad_socket_link_send(TdadSocketLink *link, json_t *call, GTask *task);
bool tdad_socket_link_is_busy(const TdadSocketLink *link);

/* The task of the oldest call, or NULL. */
GTask *tdad_socket_link_pop(TdadSocketLink *link);
