/* Counts the frames that everyday jobs put on the simulated wire, with tdactl and with libCEC. */
#include "base/clock.h"
#include "rows.h"
#include "samples.h"
#include "subject.h"

#define ROOM "tv.power=on,amp.system-audio=yes"

/* A job is over once the wire has been quiet for this long. libCEC pauses for 1 s between tries. */
#define QUIET_TIME (3 * TDAD_SEC)

#define KEY_RUNS 5
#define KEYS_TARGET_MSEC 1100

typedef struct {
    const char *measure;
    const char *command; /* for tdactl */
    const char *before;  /* for cec-client, and not counted */
    const char *typed;   /* for cec-client */
    unsigned times;      /* how often that is typed */
    const char *volume;  /* the amplifier's volume afterwards */
    size_t target;
} Job;

static void run_tdactl(const char *command)
{
    g_autofree char *line = g_strconcat("tdactl --socket socket ", command, NULL);
    g_autofree char *output = NULL;
    int status = 1;

    BENCH_REQUIRE(g_spawn_command_line_sync(line, &output, NULL, &status, NULL) && status == 0);
}

static size_t count_frames(TdadClient *client)
{
    g_autoptr(GVariant) results =
        tdad_client_call(client, "hdmi0", "Simulator1.GetWireLog", NULL, NULL);

    BENCH_REQUIRE(results);

    g_autoptr(GVariant) lines = g_variant_get_child_value(results, 0);

    return g_variant_n_children(lines);
}

/* Waits until the wire is quiet, and returns the number of frames since the daemon started. */
static size_t settle(TdadClient *client)
{
    size_t count = count_frames(client), before;

    do {
        before = count;
        g_usleep(QUIET_TIME);
        count = count_frames(client);
    } while (count != before);
    return count;
}

/* Returns the frames of a job that began after `before` frames, and checks its effect. */
static size_t finish_job(TdadClient *client, const Job *job, size_t before)
{
    const size_t count = settle(client) - before;
    g_autoptr(GVariant) results = tdad_client_call(client, "hdmi0", "Simulator1.Get",
                                                   g_variant_new("(s)", "amp.volume"), NULL);
    const char *volume;

    BENCH_REQUIRE(results && count > 0);
    g_variant_get(results, "(&s)", &volume);
    BENCH_REQUIRE(g_str_equal(volume, job->volume));
    return count;
}

static void type_line(GSubprocess *program, const char *line)
{
    BENCH_REQUIRE(g_output_stream_printf(g_subprocess_get_stdin_pipe(program), NULL, NULL, NULL,
                                         "%s\n", line));
}

static size_t count_tdactl(const Job *job)
{
    g_autoptr(BenchSubject) daemon = bench_start_daemon(ROOM);
    g_autoptr(TdadClient) client = tdad_client_new_socket(daemon->socket, NULL);

    BENCH_REQUIRE(client);
    run_tdactl("volume");

    const size_t before = settle(client);

    run_tdactl(job->command);
    return finish_job(client, job, before);
}

/* cec-client stays open, so the frames with which it starts are not counted. */
static size_t count_libcec(const Job *job)
{
    g_autoptr(BenchSubject) daemon = bench_start_daemon(ROOM);
    g_autoptr(TdadClient) client = tdad_client_new_socket(daemon->socket, NULL);
    g_autoptr(BenchSubject) bridge =
        bench_start((const char *const[]){"tdad-pulse8", "--socket", daemon->socket, "link", NULL});

    BENCH_REQUIRE(client && bridge);
    settle(client);

    g_autoptr(GSubprocess) program =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_SILENCE, NULL,
                         "cec-client", "-d", "1", "./link", NULL);

    BENCH_REQUIRE(program);
    type_line(program, job->before);

    const size_t before = settle(client);

    for (unsigned i = 0; i < job->times; i++)
        type_line(program, job->typed);

    const size_t count = finish_job(client, job, before);

    g_subprocess_force_exit(program);
    BENCH_REQUIRE(g_subprocess_wait(program, NULL, NULL));
    return count;
}

static void time_keys(void)
{
    g_autoptr(BenchSubject) daemon = bench_start_daemon(ROOM);
    g_autoptr(BenchSamples) times = bench_samples_new();

    BENCH_REQUIRE(daemon);
    for (int i = 0; i < KEY_RUNS; i++) {
        const double began = bench_now();

        run_tdactl("key 1 2 3");
        bench_samples_add(times, (bench_now() - began) / 1e3);
    }
    bench_report("Time of `key 1 2 3`", bench_describe(times, "ms"), g_strdup(""),
                 g_strdup_printf("%.2f s", bench_percentile(times, 50) / 1e3), "at most 1.1 s",
                 bench_percentile(times, 50) <= KEYS_TARGET_MSEC);
}

void bench_frames(void)
{
    /* libCEC sends volume keys to the amplifier only once a scan has found it. */
    static const Job jobs[] = {
        {"Frames of `volume up`", "volume up", "scan", "volup", 1, "31", 5},
        {"Frames of `volume up 10`", "volume up 10", "scan", "volup", 10, "40", 24},
        {"Frames of `devices --scan`", "devices --scan", "pow 0", "scan", 1, "30", 55},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++) {
        const size_t ours = count_tdactl(&jobs[i]);
        const size_t baseline = count_libcec(&jobs[i]);
        g_autofree char *target = g_strdup_printf("at most %zu frames", jobs[i].target);

        bench_report(jobs[i].measure, g_strdup_printf("%zu", ours),
                     g_strdup_printf("%zu", baseline),
                     g_strdup_printf("%.2f times", (double)ours / (double)baseline), target,
                     ours <= jobs[i].target);
    }
    time_keys();
}
