/*
 * The baseline of bench-fleet: a bare libmosquitto client that answers each command at once.
 * Usage: bench-bare PORT BOX DEVICES
 */
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *box;
    long devices;
} Box;

static void publish(struct mosquitto *handle, const Box *box, const char *leaf, const char *payload,
                    bool retain)
{
    char topic[128];

    for (long device = 0; device < box->devices; device++) {
        snprintf(topic, sizeof topic, "tdad/%s/d%ld/%s", box->box, device, leaf);
        mosquitto_publish(handle, NULL, topic, (int)strlen(payload), payload, 1, retain);
    }
}

static void on_connect(struct mosquitto *handle, void *box, int reason)
{
    mosquitto_subscribe(handle, NULL, "tdad/group/all/tv/power/set", 1);
    publish(handle, box, "tv/power", "OFF", true);
    publish(handle, box, "availability", "online", true);
}

static void on_message(struct mosquitto *handle, void *box, const struct mosquitto_message *message)
{
    publish(handle, box, "tv/power", message->payload, true);
    publish(handle, box, "result", "{\"ok\":true}", false);
}

int main(int argc, char **argv)
{
    if (argc != 4)
        return EXIT_FAILURE;
    mosquitto_lib_init();

    Box box = {argv[2], strtol(argv[3], NULL, 10)};
    struct mosquitto *handle = mosquitto_new(box.box, true, &box);

    mosquitto_int_option(handle, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
    mosquitto_int_option(handle, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_connect_callback_set(handle, on_connect);
    mosquitto_message_callback_set(handle, on_message);
    return mosquitto_connect(handle, "127.0.0.1", (int)strtol(argv[1], NULL, 10), 30) ||
           mosquitto_loop_forever(handle, -1, 1);
}
