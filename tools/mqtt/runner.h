/*
 * Takes commands from the broker, carries them out through the daemon, and publishes the results.
 */
#pragma once

#include "broker.h"
#include "uplink.h"

typedef struct MqttRunner MqttRunner;

/* The parts of the bridge that the runner uses. They must outlive it. */
typedef struct {
    TdadClock *clock;
    const MqttConfig *config;
    const MqttRetained *retained;
    MqttBroker *broker;
    MqttUplink *uplink;
    /* Publishes any pending change of state, so that it precedes the command's result. */
    void (*publish_state)(gpointer data);
    gpointer data;
} MqttRunnerParts;

MqttRunner *mqtt_runner_new(const MqttRunnerParts *parts);

/* Reports each unfinished command as cancelled. The main loop must not run after this. */
void mqtt_runner_free(MqttRunner *self);

/* Subscribes to the commands for the box and its groups, on a new connection. */
void mqtt_runner_subscribe(MqttRunner *self);

/* Handles a message if it is a command, and otherwise ignores it. */
void mqtt_runner_receive(MqttRunner *self, const MqttMessage *message);
