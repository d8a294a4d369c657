/*
 * Sends the registry's events as D-Bus signals. GDBus queues outgoing messages without limit, so
 * events are dropped while the bus is too far behind. When the bus has caught up, the current state
 * of every interface whose changes were dropped is announced.
 */
#pragma once

#include "api/registry.h"

/* Events are dropped once this many messages are waiting to be written to the bus. */
#define TDAD_DBUS_MAX_BACKLOG 2048

typedef struct TdadDbusSignals TdadDbusSignals;

/*
 * Creates the object that sends signals on `connection`. `registry` and `connection` must outlive
 * it.
 */
TdadDbusSignals *tdad_dbus_signals_new(TdadRegistry *registry, GDBusConnection *connection);
void tdad_dbus_signals_free(TdadDbusSignals *self);

/* Sends the signal for `event`, or drops it if the bus is too far behind. */
void tdad_dbus_signals_send(TdadDbusSignals *self, const TdadEvent *event);

/*
 * Stops dropping events if the bus has caught up. A timer does this too, but calling it before each
 * method call keeps the signals that the call causes from being dropped.
 */
void tdad_dbus_signals_try_resume(TdadDbusSignals *self);
