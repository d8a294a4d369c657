/* One client's connection to the Varlink socket, with its calls and its event subscription. */
#pragma once

#include <stdint.h>

#include "api/departed.h"
#include "api/registry.h"
#include "api/varlink/filter.h"
#include "api/varlink/message.h"

/*
 * While a client has this many unfinished calls, or this many bytes of unread output, its further
 * calls are left in the socket. While the output limit is reached, events for the client are
 * dropped too.
 */
#define TDAD_VARLINK_MAX_CALLS 256
#define TDAD_VARLINK_MAX_BACKLOG (256 * 1024)

/* A call that has been read from a connection and must be answered. */
typedef struct TdadVarlinkCall TdadVarlinkCall;
typedef struct TdadVarlinkConnection TdadVarlinkConnection;
typedef struct TdadVarlinkShared TdadVarlinkShared;

/*
 * The state that a server shares with its connections. Each connection adds itself to the queues
 * and removes itself from them.
 */
struct TdadVarlinkShared {
    TdadRegistry *registry;
    void (*dispatch)(TdadVarlinkShared *shared, const TdadVarlinkRequest *request,
                     TdadVarlinkCall *call);
    TdadDeparted *departed;
    int epoll;
    GSource *source; /* is made ready when a connection joins `run_queue` */
    GQueue connections;
    GQueue subscribers;
    GQueue run_queue; /* connections that must be run even if their sockets are idle */
    uint64_t connections_refused;
    uint64_t events_missed;
};

/*
 * Creates a connection that owns `fd`, and adds it to the epoll set with the connection as the
 * event's data.
 */
void tdad_varlink_connection_open(TdadVarlinkShared *shared, int fd);

/*
 * Reads and writes as epoll's `events` allow, which may be 0, and starts the calls that have
 * arrived. This may close and free the connection.
 */
void tdad_varlink_connection_run(TdadVarlinkConnection *self, uint32_t events);

/*
 * Tells the client that the daemon is stopping, as far as that is possible without blocking, and
 * closes the connection.
 */
void tdad_varlink_connection_shut_down(TdadVarlinkConnection *self);

/*
 * Sends `event` to a subscriber, if it matches the subscriber's filter. `*encoded` caches the
 * encoded event between subscribers; it starts as NULL, and the caller frees it.
 */
void tdad_varlink_connection_send_event(TdadVarlinkConnection *self, const TdadEvent *event,
                                        GBytes **encoded);

/* Returns the client that made the call. */
TdadPeer *tdad_varlink_call_get_peer(TdadVarlinkCall *call);

/*
 * Each call must be ended with one of these: the first sends a reply, and the second starts a
 * subscription. Both take ownership of their second argument.
 */
void tdad_varlink_call_answer(TdadVarlinkCall *call, GBytes *reply);
void tdad_varlink_call_subscribe(TdadVarlinkCall *call, TdadVarlinkFilter *filter);
