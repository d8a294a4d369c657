/* Keeps a connection to the daemon, and a copy of the state of all its devices. */
#pragma once

#include "base/clock.h"
#include "client/client.h"
#include "device.h"

typedef struct MqttUplink MqttUplink;

typedef struct {
    /* The connection, or the state of some device, has changed. */
    void (*changed)(gpointer data);
    /* A device has emitted a signal. */
    void (*signalled)(gpointer data, const TdadEvent *event);
} MqttUplinkCallbacks;

/* Starts to connect to `socket`, and keeps trying whenever there is no connection. */
MqttUplink *mqtt_uplink_new(TdadClock *clock, const char *socket,
                            const MqttUplinkCallbacks *callbacks, gpointer data);

/*
 * Frees the uplink. The main loop must not run after this, because calls to the daemon may still be
 * unanswered.
 */
void mqtt_uplink_free(MqttUplink *self);

/* Returns the connection once the state of all devices has been read on it, or else NULL. */
TdadClient *mqtt_uplink_get_client(const MqttUplink *self);

/* Says why there is no connection. */
const char *mqtt_uplink_get_problem(const MqttUplink *self);

/*
 * Returns every MqttDevice, sorted by name. A device that the daemon has lost stays here, with no
 * interfaces, until the caller removes it.
 */
GPtrArray *mqtt_uplink_get_devices(const MqttUplink *self);
MqttDevice *mqtt_uplink_find_device(const MqttUplink *self, const char *name);

/* Returns the device of this name, which is added if it is new. */
MqttDevice *mqtt_uplink_add_device(MqttUplink *self, const char *name);

/* Asks the TV and the amplifier for their state again. */
void mqtt_uplink_ask_again(MqttUplink *self, MqttDevice *device);
