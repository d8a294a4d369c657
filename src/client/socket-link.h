/* One connection from a client to the daemon's socket, with the calls that await replies on it. */
#pragma once

#include "api/json.h"

typedef struct TdadSocketLink TdadSocketLink;

/*
 * Called for each message that arrives. When the connection ends, it is called once more with a
 * NULL `message` and the reason in `error`. It may close the link, and may run the main loop.
 */
typedef void (*TdadSocketLinkFunc)(gpointer data, TdadSocketLink *link, json_t *message,
                                   const GError *error);

/* Connects to the socket at `path`. The errors are those that client/client.h lists. */
TdadSocketLink *tdad_socket_link_open(const char *path, TdadSocketLinkFunc callback, gpointer data,
                                      GError **error);

/* Closes and frees the link. All its tasks must have been popped. */
void tdad_socket_link_close(TdadSocketLink *link);

/*
 * Sends `call`, taking ownership of it, and keeps `task` until tdad_socket_link_pop() returns it.
 */
void tdad_socket_link_send(TdadSocketLink *link, json_t *call, GTask *task);

/* True if the link holds the task of at least one call. */
bool tdad_socket_link_is_busy(const TdadSocketLink *link);

/* Removes and returns the task of the oldest call, or returns NULL if there is none. */
GTask *tdad_socket_link_pop(TdadSocketLink *link);
