/* Measures how soon an event arrives, and how fast requests are served. */
#include "rows.h"

#include "base/clock.h"
#include "listener.h"
#include "samples.h"
#include "subject.h"

enum {
    WARM_UP = 200,
    LATENCY_SAMPLES = 5000,
    PAUSE_USEC = 1000, /* lets every process go back to sleep */
    CLIENTS = 50,
    MESSAGES_EACH = 4,
    QUERIES = 15,
};

/* Times one event, which it receives on `bus`, or on `fd` if `bus` is NULL. */
static void sample(BenchSamples *samples, int round, const BenchSubject *subject, int fd,
                   sd_bus *bus)
{
    double began;

    g_usleep(PAUSE_USEC);
    began = bench_now();
    bench_trigger(subject, 1);
    if (bus)
        bench_read_signals(bus, 1);
    else
        bench_read_events(fd, 1);
    if (round >= 0)
        bench_samples_add(samples, bench_now() - began);
}

void bench_socket_latency(void)
{
    g_autoptr(BenchSubject) daemon = bench_start_daemon(NULL);
    g_autoptr(BenchSubject) relay =
        bench_start((const char *const[]){"bench-baseline", "relay", NULL});
    g_autoptr(BenchSamples) ours = bench_samples_new();
    g_autoptr(BenchSamples) baseline = bench_samples_new();
    const int fd = bench_subscribe(daemon->socket);

    for (int round = -WARM_UP; round < LATENCY_SAMPLES; round++) {
        sample(ours, round, daemon, fd, NULL);
        sample(baseline, round, relay, relay->relay, NULL);
    }
    close(fd);
    bench_report_ratio("INT to an event at a socket client", ours, baseline, 2);
}

void bench_dbus_latency(void)
{
    g_autoptr(BenchSubject) daemon = bench_start_daemon(NULL);
    g_autoptr(BenchSubject) emitter = bench_start_emitter();
    g_autoptr(BenchSamples) ours = bench_samples_new();
    g_autoptr(BenchSamples) baseline = bench_samples_new();
    sd_bus *bus = bench_watch_bus();

    for (int round = -WARM_UP; round < LATENCY_SAMPLES; round++) {
        sample(ours, round, daemon, -1, bus);
        sample(baseline, round, emitter, -1, bus);
    }
    sd_bus_close_unref(bus);
    bench_report_ratio("INT to a D-Bus signal at a client", ours, baseline, 1.2);
}

/* Use the daemon's timestamps, because simulated I2C transfers advance its clock. */
static void note_sent(BenchSamples *times, const TdadEvent *event)
{
    const char *result;
    guint64 usec;

    if (!event->signal || !g_str_equal(event->signal->name, "MessageSent"))
        return;
    g_variant_get(event->values, "(ay&st)", NULL, &result, &usec);
    BENCH_REQUIRE(g_str_equal(result, "ok"));
    bench_samples_add(times, (double)usec);
}

void bench_throughput(void)
{
    /* Two bytes take 4.5 + 2 × 24 ms, and one initiator waits 7 bits of 2.4 ms between frames. */
    static const double ideal_msec = 52.5 + 16.8;
    G_GNUC_UNUSED g_autoptr(BenchSubject) daemon =
        bench_start_daemon("i2c.rate=100, wire.strangers=8");
    g_autoptr(GPtrArray) clients = g_ptr_array_new_with_free_func(g_object_unref);
    g_autoptr(BenchSamples) times = bench_samples_new();
    g_autoptr(BenchSamples) gaps = bench_samples_new();
    g_autofree char *spacing = NULL;
    const double *usec;
    double rate;

    for (int i = 0; i < CLIENTS; i++)
        g_ptr_array_add(clients, tdad_client_new_dbus(G_BUS_TYPE_SESSION, NULL));
    g_signal_connect_swapped(clients->pdata[0], "event", G_CALLBACK(note_sent), times);
    BENCH_REQUIRE(tdad_client_subscribe(clients->pdata[0], NULL));
    for (int i = 0; i < CLIENTS * MESSAGES_EACH; i++)
        tdad_client_call_async(clients->pdata[i % CLIENTS], "hdmi0", "Cec1.Transmit",
                               g_variant_new_parsed("([byte 0x48, 0xff],)"), NULL, NULL);
    while (times->len < CLIENTS * MESSAGES_EACH)
        g_main_context_iteration(NULL, TRUE);
    g_signal_handlers_disconnect_by_data(clients->pdata[0], times);

    usec = &g_array_index(times, double, 0);
    for (guint i = 1; i < times->len; i++)
        bench_samples_add(gaps, (usec[i] - usec[i - 1]) / 1e3);
    rate = gaps->len / ((usec[gaps->len] - usec[0]) / 1e6);
    spacing = bench_describe(gaps, "ms");
    bench_report("Messages a second from 50 clients",
                 g_strdup_printf("%.2f, one every %s", rate, spacing),
                 g_strdup_printf("%.2f", 1e3 / ideal_msec),
                 g_strdup_printf("%.1f%%", rate * ideal_msec / 10), "at least 98%",
                 rate * ideal_msec / 10 >= 98);
}

static void time_command(BenchSamples *samples, const char *command)
{
    const char *argv[] = {"sh", "-c", command, NULL};
    double began;
    int status = 1;

    /* The line must have been free for a while, as it is when somebody types a command. */
    g_usleep(TDAD_SEC / 2);
    began = bench_now();
    g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, &status,
                 NULL);
    if (status != 0)
        g_error("`%s` failed", command);
    bench_samples_add(samples, (bench_now() - began) / 1e3);
}

void bench_one_shot(void)
{
    g_autoptr(BenchSubject) daemon = bench_start_daemon("tv.power=on");
    g_autoptr(BenchSubject) bridge =
        bench_start((const char *const[]){"tdad-pulse8", "--socket", daemon->socket, "link", NULL});
    g_autoptr(BenchSamples) ours = bench_samples_new();
    g_autoptr(BenchSamples) baseline = bench_samples_new();
    double ratio;

    BENCH_REQUIRE(bridge);
    for (int i = 0; i < QUERIES; i++) {
        time_command(ours, "tdactl --socket socket power | grep -c '^on' >/dev/null");
        time_command(baseline,
                     "echo pow 0 | cec-client -s -d 1 ./link | grep -c 'status: on' >/dev/null");
    }
    ratio = bench_percentile(baseline, 50) / bench_percentile(ours, 50);
    bench_report("A one-shot power query from a shell", bench_describe(ours, "ms"),
                 bench_describe(baseline, "ms"), g_strdup_printf("%.1f times faster", ratio),
                 "at least 10 times", ratio >= 10);
}
