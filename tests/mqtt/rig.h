/*
 * A real mosquitto on loopback, a daemon, bridges, and mosquitto's clients to drive and watch them.
 */
#pragma once

#include "api/json.h"
#include "support/tool.h"

/* The topics of the default bridge's device. */
#define DEN "tdad/den/hdmi0/"

typedef struct {
    TestDaemon *daemon; /* its folder holds all files, and is the programs' working folder */
    char *port;
    TestTool *broker;
    TestTool *watcher; /* mosquitto_sub; it prints "RETAIN-FLAG TOPIC PAYLOAD" for every message */
    TestTool *bridge;
    const char *login; /* options for mosquitto's clients */
    unsigned marks;
} Rig;

/* Registers a test. It is skipped, with the reason, if mosquitto or its clients are missing. */
void rig_add(const char *path, GTestFunc test);

/* Returns the path of "mosquitto" or "mosquitto_passwd", or NULL if it is not there. */
char *rig_find_program(const char *name);

/* Starts only the daemon. `settings` are as for test_daemon_start(). */
Rig *rig_new(const char *model, const char *settings);

/*
 * Also starts a broker that needs no login, the watcher, and the bridge "den". It waits until the
 * bridge has published the TV's power status.
 */
Rig *rig_start(const char *model, const char *settings, const char *bridge_settings);
void rig_free(Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

/* `settings` are lines of mosquitto.conf after the listener. It also starts a new watcher. */
void rig_start_broker(Rig *rig, const char *settings);
void rig_stop_broker(Rig *rig);

/* `settings` are lines of the bridge's configuration. It does not wait for the bridge. */
TestTool *rig_start_bridge(Rig *rig, const char *name, const char *settings);

/* Starts a shell command in the daemon's folder. $BRIDGE and $PORT are set for it. */
TestTool *rig_spawn(Rig *rig, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The same, but waits for the command, which must succeed. */
void rig_run(Rig *rig, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Runs mosquitto_pub. `options` are further ones for it, or "". */
void rig_publish(Rig *rig, const char *topic, const char *payload, const char *options);

/*
 * Publishes a command to the topic DEN + `name` + "/set", and checks its result against a glob
 * pattern.
 */
void rig_command(Rig *rig, const char *name, const char *payload, const char *result);
#define OK "{\"ok\":true,*"
#define REFUSED(error) "{\"ok\":false,*\"error\":\"" error "\",*"

/* Returns the payloads that the watcher has seen on a topic, oldest first. */
GStrv rig_history(Rig *rig, const char *topic);
unsigned rig_count(Rig *rig, const char *topic);

/* Waits until the latest payload of a topic matches a glob pattern. */
void rig_expect(Rig *rig, const char *topic, const char *pattern);
json_t *rig_latest_json(Rig *rig, const char *topic);

/* Waits until the watcher has printed everything that the broker has taken so far. */
void rig_catch_up(Rig *rig);

/* Checks a setting of the simulator. */
void rig_assert_sim(Rig *rig, const char *name, const char *value);
