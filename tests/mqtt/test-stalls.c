/*
 * Tests the broker connection, in process, with a slow name look-up, a stopped broker or a pause.
 */
#include "rig.h"

#include <dlfcn.h>
#include <mosquitto.h>
#include <netdb.h>
#include <signal.h>

#include "mqtt/broker.h"
#include "support/loop.h"

typedef struct {
    Rig *rig;
    TdadClock *clock;
    MqttConfig *config;
    MqttRetained *retained;
    MqttBroker *broker;
    unsigned connections;
    GString *received;
} Subject;

static int lookups;
static int lookups_are_held;

/* Replaces the C library's function, so that no resolver is asked: every name is 127.0.0.1. */
int getaddrinfo(const char *name, const char *service, const struct addrinfo *req,
                struct addrinfo **pai)
{
    __typeof__(getaddrinfo) *real = dlsym(RTLD_NEXT, "getaddrinfo");

    g_atomic_int_inc(&lookups);
    while (g_atomic_int_get(&lookups_are_held))
        g_usleep(TDAD_MSEC);
    return real("127.0.0.1", service, req, pai);
}

static void on_connected(gpointer data)
{
    Subject *subject = data;
    g_autofree char *count = g_strdup_printf("%u", ++subject->connections);

    mqtt_broker_subscribe(subject->broker, "commands", MQTT_ONLY_NEW);
    mqtt_retained_set(subject->retained, "connections", count);
}

static void on_received(gpointer data, const MqttMessage *message)
{
    g_string_append_len(((Subject *)data)->received, (const char *)message->payload,
                        (gssize)message->length);
}

static Subject *subject_new(void)
{
    static const MqttBrokerCallbacks callbacks = {on_connected, on_received};
    Subject *subject = g_new0(Subject, 1);
    g_autofree char *address = NULL;

    subject->rig = rig_new("tda9950", NULL);
    rig_start_broker(subject->rig, NULL);
    address = g_strconcat("broker.invalid:", subject->rig->port, NULL);
    subject->clock = tdad_clock_new();
    subject->config = mqtt_config_new();
    subject->config->reconnect_min_msec = 10;
    g_assert_true(mqtt_config_set_broker(subject->config, address, NULL));
    g_assert_true(mqtt_config_set_name(subject->config, "den", NULL));
    subject->retained = mqtt_retained_new();
    subject->received = g_string_new(NULL);
    subject->broker = mqtt_broker_new(subject->clock, subject->config, subject->retained, "will",
                                      &callbacks, subject);
    return subject;
}

static void subject_free(Subject *subject)
{
    g_assert_true(mqtt_broker_close(subject->broker));
    mqtt_retained_free(subject->retained);
    mqtt_config_free(subject->config);
    g_object_unref(subject->clock);
    g_string_free(subject->received, TRUE);
    rig_free(subject->rig);
    g_free(subject);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Subject, subject_free)

static void send_many(Subject *subject)
{
    g_autoptr(json_t) event = json_object();

    for (unsigned i = 0; i <= 20000; i++) {
        g_autofree char *value = g_strdup_printf("%u", i);

        mqtt_retained_set(subject->retained, "state", value);
        mqtt_broker_flush(subject->broker);
        mqtt_broker_send(subject->broker, "event", event, MQTT_SEND_ACKNOWLEDGED, NULL);
    }
}

static void a_slow_look_up_holds_up_nothing(void)
{
    g_autoptr(Subject) subject = NULL;

    g_atomic_int_set(&lookups, 0);
    g_atomic_int_set(&lookups_are_held, true);
    subject = subject_new();
    TEST_WAIT_UNTIL(g_atomic_int_get(&lookups) == 1);
    /* The loop runs for a simulated hour, and no second attempt starts. */
    test_clock_advance(subject->clock, 3600 * TDAD_SEC);
    send_many(subject);
    g_assert_cmpint(g_atomic_int_get(&lookups), ==, 1);
    g_atomic_int_set(&lookups_are_held, false);
    rig_expect(subject->rig, "state", "20000");
    g_assert_cmpuint(rig_count(subject->rig, "state"), ==, 1);
    g_assert_cmpuint(rig_count(subject->rig, "event"), ==, 0);
}

static void a_stopped_broker_gets_a_bounded_backlog(void)
{
    g_autoptr(Subject) subject = subject_new();

    test_allow_warnings();
    rig_expect(subject->rig, "connections", "1");
    g_subprocess_send_signal(subject->rig->broker->process, SIGSTOP);
    send_many(subject);
    test_drain_loop();
    g_subprocess_send_signal(subject->rig->broker->process, SIGCONT);
    rig_expect(subject->rig, "state", "20000");
    g_assert_cmpuint(rig_count(subject->rig, "event"), >, 0);
    g_assert_cmpuint(rig_count(subject->rig, "state") + rig_count(subject->rig, "event"), <=, 513);
}

/* Publishes without running the main loop, so that the message waits in the subject's socket. */
static void publish_unseen(Subject *subject)
{
    g_autoptr(TestTool) sender =
        rig_spawn(subject->rig, "exec mosquitto_pub -h 127.0.0.1 -p $PORT -q 1 -t commands -m old");

    g_assert_true(g_subprocess_wait_check(sender->process, NULL, NULL));
}

static void commands_that_waited_through_a_pause_are_discarded(void)
{
    g_autoptr(Subject) subject = subject_new();

    rig_expect(subject->rig, "connections", "1");
    publish_unseen(subject);
    tdad_clock_suspend(subject->clock, 2 * TDAD_SEC);
    rig_expect(subject->rig, "connections", "2");
    publish_unseen(subject);
    tdad_clock_jump(subject->clock, 11 * TDAD_SEC);
    rig_expect(subject->rig, "connections", "3");
    rig_publish(subject->rig, "commands", "new", "");
    TEST_WAIT_UNTIL(subject->received->len > 0);
    g_assert_cmpstr(subject->received->str, ==, "new");
}

int main(int argc, char **argv)
{
    int status;

    test_init(&argc, &argv);
    mosquitto_lib_init();
    rig_add("/mqtt/a-slow-look-up-holds-up-nothing", a_slow_look_up_holds_up_nothing);
    rig_add("/mqtt/a-stopped-broker-gets-a-bounded-backlog",
            a_stopped_broker_gets_a_bounded_backlog);
    rig_add("/mqtt/commands-that-waited-through-a-pause-are-discarded",
            commands_that_waited_through_a_pause_are_discarded);
    status = test_run();
    mosquitto_lib_cleanup();
    return status;
}
