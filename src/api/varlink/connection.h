/* One client of the socket: its calls in order, its subscription, and its departure. */
#pragma once

#include <stdint.h>

#include "api/departed.h"
#include "api/registry.h"
#include "api/varlink/filter.h"
#include "api/varlink/message.h"

/* Beyond either, a client's further calls wait in the socket. Beyond the second, events are lost.
 */
#define TDAD_VARLINK_MAX_CALLS 256
#define TDAD_VARLINK_MAX_BACKLOG (256 * 1024)

/* A call that is owed its answer. */
typedef struct TdadVarlinkCall TdadVarlinkCall;
typedef struct TdadVarlinkConnection TdadVarlinkConnection;
typedef struct TdadVarlinkHub TdadVarlinkHub;

/* What the connections of one server share. They keep the queues, which hold connections. */
struct TdadVarlinkHub {
    TdadRegistry *registry;
    void (*dispatch)(TdadVarlinkHub *hub, const TdadVarlinkRequest *request, TdadVarlinkCall *call);
    TdadDeparted *departed;
    int epoll;
    GSource *source; /* made ready when a connection becomes unsettled */
    GQueue connections;
    GQueue subscribers;
    GQueue unsettled; /* these need tdad_varlink_connection_run(), whatever their sockets say */
    uint64_t connections_refused;
    uint64_t events_missed;
};

/* Takes `fd`, and joins the hub's epoll set with the connection as its data. */
void tdad_varlink_connection_open(TdadVarlinkHub *hub, int fd);

/* Acts on epoll's `events`, which may be none. The connection may be gone afterwards. */
void tdad_varlink_connection_run(TdadVarlinkConnection *self, uint32_t events);

/* Tells the client that the daemon is stopping, as far as its socket has room, and closes. */
void tdad_varlink_connection_shut_down(TdadVarlinkConnection *self);

/* For a subscriber. `encoded` starts as NULL, and is made for the first that takes the event. */
void tdad_varlink_connection_send_event(TdadVarlinkConnection *self, const TdadEvent *event,
                                        GBytes **encoded);

TdadPeer *tdad_varlink_call_get_peer(TdadVarlinkCall *call);

/* One of these ends each call, now or later. Each takes its second argument. */
void tdad_varlink_call_answer(TdadVarlinkCall *call, GBytes *reply);
void tdad_varlink_call_subscribe(TdadVarlinkCall *call, TdadVarlinkFilter *filter);
