/*
 * The MQTT rows of tools/bench: a fleet of simulated devices beside bare clients, on a real broker.
 * Usage: bench-fleet [SMALL [LARGE]]. The programs are found on PATH, and the current folder is
 * scratch space.
 */
#include <gio/gio.h>
#include <mosquitto.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "base/clock.h"
#include "bench/samples.h"
#include "bench/subject.h"

enum {
    ROUNDS = 6,
    BOX_KIB = 8 * 1024, /* a generous allowance for one daemon and its bridge */
    TIMEOUT_SEC = 60,
    DUPLICATE_WAIT_MSEC = 300,
    /*
     * A bridge sends a discovery message again 3 s after it has started. Without this wait, that
     * work would fall into the commands of a large fleet, but after those of a small one.
     */
    START_WAIT_MSEC = 4000,
};

typedef struct {
    unsigned size;
    int port;
    GPid broker;
    GArray *children; /* of GPid; the last is a bridge or a bare client */
    struct mosquitto *watcher;
    const char *wanted;  /* the power status that the TVs must report */
    GHashTable *online;  /* these three are sets of topics */
    GHashTable *powered; /* the TVs that have reported `wanted` */
    GHashTable *obeyed;
    unsigned faults; /* results that were failures, repeated or lost */
} Fleet;

typedef struct {
    double command_msec;
    double restart_msec;
    double kib;
    unsigned boxes;
    unsigned faults;
} Figures;

static void die_with_parent(gpointer unused)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

/* GSubprocess keeps a descriptor for each child, and libmosquitto's select() stops at 1024. */
G_GNUC_PRINTF(1, 2) static GPid spawn(const char *format, ...)
{
    g_autofree char *line = NULL;
    g_auto(GStrv) words = NULL;
    va_list arguments;
    GPid pid;

    va_start(arguments, format);
    line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    words = g_strsplit(line, " ", -1);
    BENCH_REQUIRE(g_spawn_async(NULL, words, NULL,
                                G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                                    G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
                                die_with_parent, NULL, &pid, NULL));
    return pid;
}

static void stop(GPid pid)
{
    kill(pid, SIGKILL);
    waitpid(pid, NULL, 0);
}

static double read_kib(const char *path, const char *label)
{
    g_autofree char *text = NULL;

    BENCH_REQUIRE(g_file_get_contents(path, &text, NULL, NULL) && strstr(text, label));
    return g_ascii_strtod(strstr(text, label) + strlen(label), NULL);
}

static int find_free_port(void)
{
    g_autoptr(GSocket) socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_autoptr(GSocketAddress) bound = NULL;

    BENCH_REQUIRE(g_socket_bind(socket, any, FALSE, NULL));
    bound = g_socket_get_local_address(socket, NULL);
    return g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
}

static void on_message(struct mosquitto *handle, void *data,
                       const struct mosquitto_message *message)
{
    Fleet *fleet = data;
    const char *payload = message->payload ?: "";

    if (g_str_has_suffix(message->topic, "/result"))
        fleet->faults += !g_hash_table_add(fleet->obeyed, g_strdup(message->topic)) ||
                         !g_str_has_prefix(payload, "{\"ok\":true");
    else if (g_str_equal(payload, "online"))
        g_hash_table_add(fleet->online, g_strdup(message->topic));
    else if (g_str_equal(payload, fleet->wanted))
        g_hash_table_add(fleet->powered, g_strdup(message->topic));
}

static void start_broker(Fleet *fleet)
{
    static const char *const filters[] = {"tdad/+/+/result", "tdad/+/+/availability",
                                          "tdad/+/+/tv/power"};
    g_autofree char *config =
        g_strdup_printf("user %s\nlistener %d 127.0.0.1\nallow_anonymous true\n"
                        "set_tcp_nodelay true\nmax_queued_messages 100000\n",
                        g_get_user_name(), fleet->port);
    const int64_t deadline = g_get_monotonic_time() + TIMEOUT_SEC * TDAD_SEC;

    BENCH_REQUIRE(g_file_set_contents("mosquitto.conf", config, -1, NULL));
    fleet->broker = spawn("mosquitto -c mosquitto.conf");
    g_clear_pointer(&fleet->watcher, mosquitto_destroy);
    fleet->watcher = mosquitto_new(NULL, true, fleet);
    mosquitto_int_option(fleet->watcher, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_message_callback_set(fleet->watcher, on_message);
    while (mosquitto_connect(fleet->watcher, "127.0.0.1", fleet->port, 60) != MOSQ_ERR_SUCCESS) {
        BENCH_REQUIRE(g_get_monotonic_time() < deadline);
        g_usleep(TDAD_MSEC);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(filters); i++)
        mosquitto_subscribe(fleet->watcher, NULL, filters[i], 0);
}

/*
 * Waits until every device is in `set` and has reported the wanted power. Returns the time, in ms.
 */
static double await_all(Fleet *fleet, GHashTable *set, double began)
{
    while (MIN(g_hash_table_size(set), g_hash_table_size(fleet->powered)) < fleet->size &&
           bench_now() - began < TIMEOUT_SEC * 1e6)
        BENCH_REQUIRE(mosquitto_loop(fleet->watcher, 10, 1) == MOSQ_ERR_SUCCESS);
    fleet->faults += fleet->size - MIN(g_hash_table_size(set), g_hash_table_size(fleet->powered));
    return (bench_now() - began) / 1e3;
}

static void start_box(Fleet *fleet, unsigned box, unsigned devices, bool bare)
{
    g_autoptr(GString) config = g_string_new(NULL);
    g_autofree char *path = g_strdup_printf("b%u.conf", box);
    GPid pid;

    for (unsigned i = 0; i < devices; i++)
        g_string_append_printf(config,
                               "[Device d%u]\nBus=/simulated-%u\nInterruptLine=INT\n"
                               "PhysicalAddress=1.0.0.0\nAutoScan=no\nSimulate=wire.speed=20\n",
                               i, i);
    if (bare) {
        pid = spawn("bench-bare %d b%u %u", fleet->port, box, devices);
    } else {
        BENCH_REQUIRE(g_file_set_contents_full(path, config->str, -1, 0, 0600, NULL));
        pid = spawn("tdad --session --simulate=tda9950 --config %s --socket b%u.socket", path, box);
        g_array_append_val(fleet->children, pid);
        pid = spawn("tdad-mqtt --config mqtt.conf --broker 127.0.0.1:%d --socket b%u.socket "
                    "--name b%u",
                    fleet->port, box, box);
    }
    g_array_append_val(fleet->children, pid);
}

static void listen_for(Fleet *fleet, int msec)
{
    for (const double end = bench_now() + msec * 1e3; bench_now() < end;)
        mosquitto_loop(fleet->watcher, 10, 1);
}

static double time_commands(Fleet *fleet)
{
    g_autoptr(BenchSamples) times = bench_samples_new();

    for (int round = 0; round < ROUNDS && !fleet->faults; round++) {
        const double began = bench_now();

        fleet->wanted = round % 2 ? "OFF" : "ON";
        g_hash_table_remove_all(fleet->obeyed);
        g_hash_table_remove_all(fleet->powered);
        mosquitto_publish(fleet->watcher, NULL, "tdad/group/all/tv/power/set",
                          (int)strlen(fleet->wanted), fleet->wanted, 1, false);
        bench_samples_add(times, await_all(fleet, fleet->obeyed, began));
        listen_for(fleet, DUPLICATE_WAIT_MSEC);
    }
    return times->len ? bench_percentile(times, 50) : 0;
}

static double time_restart(Fleet *fleet)
{
    const double began = bench_now();

    stop(fleet->broker);
    g_hash_table_remove_all(fleet->online);
    g_hash_table_remove_all(fleet->powered);
    start_broker(fleet);
    return await_all(fleet, fleet->online, began);
}

static GHashTable *set_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static Figures measure(unsigned size, unsigned per_box, bool bare)
{
    g_autoptr(GHashTable) online = set_new();
    g_autoptr(GHashTable) powered = set_new();
    g_autoptr(GHashTable) obeyed = set_new();
    g_autoptr(GArray) children = g_array_new(FALSE, FALSE, sizeof(GPid));
    Fleet fleet = {size, find_free_port(), 0, children, NULL, "OFF", online, powered, obeyed};
    Figures figures = {0};
    g_autofree char *memory = NULL;

    start_broker(&fleet);
    for (unsigned done = 0; done < size; done += per_box) {
        start_box(&fleet, figures.boxes++, MIN(per_box, size - done), bare);
        mosquitto_loop(fleet.watcher, 0, 1);
    }
    await_all(&fleet, online, bench_now());
    listen_for(&fleet, START_WAIT_MSEC);
    figures.command_msec = time_commands(&fleet);
    figures.restart_msec = time_restart(&fleet);
    figures.faults = fleet.faults;
    memory =
        g_strdup_printf("/proc/%d/smaps_rollup", g_array_index(children, GPid, children->len - 1));
    figures.kib = read_kib(memory, "\nAnonymous:");
    for (guint i = children->len; i-- > 0;)
        stop(g_array_index(children, GPid, i));
    stop(fleet.broker);
    mosquitto_destroy(fleet.watcher);
    return figures;
}

static void report_size(unsigned size, const Figures *ours, const Figures *bare)
{
    g_autofree char *command = g_strdup_printf(
        "MQTT: %u devices in %u boxes have obeyed a group command", size, ours->boxes);
    g_autofree char *restart =
        g_strdup_printf("MQTT: %u devices are back after a broker restart", size);
    const bool met = ours->faults == 0 && bare->faults == 0;

    bench_report(command, g_strdup_printf("%.0f ms", ours->command_msec),
                 g_strdup_printf("%.0f ms", bare->command_msec),
                 g_strdup_printf("%u lost, failed or repeated", ours->faults), "none", met);
    bench_report(restart, g_strdup_printf("%.0f ms", ours->restart_msec),
                 g_strdup_printf("%.0f ms", bare->restart_msec),
                 g_strdup_printf("%.1f times", ours->restart_msec / bare->restart_msec),
                 "all of them", met);
}

static void report_growth(const char *what, double ours, double bare, double linear)
{
    g_autofree char *measure = g_strdup_printf("MQTT: growth of the time for %s", what);

    bench_report(measure, g_strdup_printf("%.1f times", ours), g_strdup_printf("%.1f times", bare),
                 g_strdup_printf("for %.0f times the devices", linear), "no worse than linear",
                 ours <= linear);
}

int main(int argc, char **argv)
{
    const unsigned small = argc > 1 ? (unsigned)g_ascii_strtoull(argv[1], NULL, 10) : 50;
    const unsigned large = argc > 2   ? (unsigned)g_ascii_strtoull(argv[2], NULL, 10)
                           : argc > 1 ? 0
                                      : 500;
    /* Each device gets a daemon and a bridge of its own, unless that would fill the memory. */
    const unsigned per_box =
        1 + (unsigned)(MAX(small, large) * BOX_KIB / read_kib("/proc/meminfo", "MemAvailable:"));
    Figures ours;
    Figures bare;

    BENCH_REQUIRE(small > 0 && g_file_set_contents("mqtt.conf", "[MQTT]\nGroups=all\n", -1, NULL));
    g_setenv("DBUS_SESSION_BUS_ADDRESS", "unix:path=/nonexistent", TRUE);
    mosquitto_lib_init();
    ours = measure(small, per_box, false);
    bare = measure(small, per_box, true);
    report_size(small, &ours, &bare);
    if (large) {
        const Figures many = measure(large, per_box, false);
        const Figures many_bare = measure(large, per_box, true);

        report_size(large, &many, &many_bare);
        report_growth("a group command", many.command_msec / ours.command_msec,
                      many_bare.command_msec / bare.command_msec, (double)large / small);
        report_growth("a broker restart", many.restart_msec / ours.restart_msec,
                      many_bare.restart_msec / bare.restart_msec, (double)large / small);
    }
    bench_report("MQTT: private memory of a bridge without TLS",
                 g_strdup_printf("%.0f KiB", ours.kib), g_strdup_printf("%.0f KiB", bare.kib),
                 g_strdup_printf("%.0f KiB more", ours.kib - bare.kib), "under 1 MiB more",
                 ours.kib - bare.kib < 1024);
    return EXIT_SUCCESS;
}
