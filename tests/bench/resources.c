/* Measures what the daemon costs in processor time, wake-ups and memory. */
#include "rows.h"

#include "base/clock.h"
#include "listener.h"
#include "samples.h"
#include "subject.h"

enum {
    FAN_OUT_ROUNDS = 10,
    FAN_OUT_EVENTS = 50,
    SETTLE_SECONDS = 20, /* for idle threads to end */
    REST_SECONDS = 60,
    EVENTS = 1000000,
    BATCH = 100,
};

static void sample_fan_out(BenchSamples *samples, const BenchSubject *daemon, size_t count)
{
    g_autofree int *subscribers = g_new(int, count);

    for (size_t i = 0; i < count; i++)
        subscribers[i] = bench_subscribe(daemon->socket);
    for (int event = 0; event < FAN_OUT_EVENTS; event++) {
        const double before = bench_cpu_usec(daemon);

        bench_trigger(daemon, 1);
        /* A reader that kept up with the daemon would add the cost of being woken each time. */
        g_usleep(20 * TDAD_MSEC);
        for (size_t i = 0; i < count; i++)
            bench_read_events(subscribers[i], 1);
        bench_samples_add(samples, bench_cpu_usec(daemon) - before);
    }
    for (size_t i = 0; i < count; i++)
        close(subscribers[i]);
    g_usleep(100 * TDAD_MSEC);
}

void bench_fan_out(void)
{
    g_autoptr(BenchSubject) daemon = bench_start_daemon(NULL);
    g_autoptr(BenchSamples) many = bench_samples_new();
    g_autoptr(BenchSamples) few = bench_samples_new();
    double ratio;

    for (int round = 0; round < FAN_OUT_ROUNDS; round++) {
        sample_fan_out(many, daemon, 1000);
        sample_fan_out(few, daemon, 100);
    }
    ratio = bench_percentile(many, 50) / bench_percentile(few, 50);
    bench_report("Processor time of an event for 1,000 subscribers", bench_describe(many, "µs"),
                 bench_describe(few, "µs"), g_strdup_printf("%.1f times", ratio),
                 "at most 11 times", ratio <= 11);
}

void bench_rest(void)
{
    g_autoptr(BenchSubject) daemon = bench_start_daemon(NULL);
    double wakeups;

    g_usleep(SETTLE_SECONDS * TDAD_SEC + TDAD_SEC / 2);
    wakeups = -bench_wakeups(daemon);
    g_usleep(REST_SECONDS * TDAD_SEC);
    wakeups += bench_wakeups(daemon);
    bench_report("Wake-ups at rest", g_strdup_printf("%.0f in %d s", wakeups, REST_SECONDS),
                 g_strdup(""), g_strdup_printf("one in %.1f s", REST_SECONDS / wakeups),
                 "at most one in 5 s", wakeups * 5 <= REST_SECONDS);
}

/* `fd` is a subscriber of the socket, or -1. */
static void pass_events(const BenchSubject *subject, int fd, sd_bus *bus, int count)
{
    for (int done = 0; done < count; done += BATCH) {
        bench_trigger(subject, BATCH);
        bench_read_signals(bus, BATCH);
        if (fd >= 0)
            bench_read_events(fd, BATCH);
    }
}

static void report_memory(const char *measure, double ours, double baseline)
{
    bench_report(measure, g_strdup_printf("%.0f KiB", ours), g_strdup_printf("%.0f KiB", baseline),
                 g_strdup_printf("%.0f KiB more", ours - baseline), "at most 1 MiB more",
                 ours - baseline <= 1024);
}

void bench_memory(void)
{
    g_autoptr(BenchSubject) daemon = bench_start_daemon(NULL);
    g_autoptr(BenchSubject) emitter = bench_start_emitter();
    sd_bus *bus = bench_watch_bus();
    const int fd = bench_subscribe(daemon->socket);
    double early;
    double late;

    report_memory("Private memory at rest", bench_private_kib(daemon), bench_private_kib(emitter));
    pass_events(daemon, fd, bus, EVENTS / 10);
    early = bench_private_kib(daemon);
    pass_events(daemon, fd, bus, EVENTS - EVENTS / 10);
    late = bench_private_kib(daemon);
    pass_events(emitter, -1, bus, EVENTS);
    report_memory("Private memory after 1,000,000 events", late, bench_private_kib(emitter));
    /* The heap's size varies by a few pages; a leak of one byte an event would be 879 KiB. */
    bench_report("Its growth over the last 900,000", g_strdup_printf("%.0f KiB", late),
                 g_strdup_printf("%.0f KiB before", early),
                 g_strdup_printf("%+.0f KiB", late - early), "none, to within 64 KiB",
                 late - early <= 64);
    close(fd);
    sd_bus_close_unref(bus);
}
