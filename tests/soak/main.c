/* Runs each seed in its own process, so that a crash or hang can be reported with its seed. */
#include "soak.h"

#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "api/schema.h"
#include "support/files.h"

enum {
    /* A seed needs under a second, and some more under the sanitizers. */
    CPU_SECONDS = 30,
    WAIT_SECONDS = 900,
    EXIT_USAGE = 2,
};

typedef struct {
    gint64 events;
    gint seed;
    gint seeds;
    gboolean twice;
    gboolean keep_going;
    gboolean verbose;
} Options;

static void run_in_child(uint32_t seed, const char *folder, bool verbose, SoakTotals *totals)
{
    struct rlimit limit;

    getrlimit(RLIMIT_CPU, &limit);
    limit.rlim_cur = MIN(limit.rlim_cur, CPU_SECONDS);
    setrlimit(RLIMIT_CPU, &limit);
    alarm(WAIT_SECONDS);
    soak_ignore_descriptors();
    soak_run_seed(seed, folder, verbose, totals);
}

static bool run_seed(uint32_t seed, bool verbose, SoakTotals *totals)
{
    g_autofree char *folder = g_dir_make_tmp("tdad-soak-XXXXXX", NULL);
    int status = 0;
    pid_t child;

    fflush(stdout);
    if (!folder || (child = fork()) < 0)
        g_error("cannot make a temporary folder and a process: %s", g_strerror(errno));
    if (child == 0) {
        run_in_child(seed, folder, verbose, totals);
        exit(EXIT_SUCCESS);
    }
    waitpid(child, &status, 0);
    test_folder_remove(folder);
    if (WIFSIGNALED(status))
        printf("seed %u breaks \"%s\": %s\n", seed,
               WTERMSIG(status) == SIGXCPU || WTERMSIG(status) == SIGALRM ? "hang" : "crash",
               g_strsignal(WTERMSIG(status)));
    return status == 0;
}

static bool passes(uint32_t seed, const Options *options, SoakTotals *totals)
{
    uint32_t digest;

    if (!run_seed(seed, options->verbose, totals))
        return false;
    digest = totals->digest;
    if (!options->twice || (run_seed(seed, options->verbose, totals) && totals->digest == digest))
        return true;
    printf("seed %u gives different results when run twice\n", seed);
    return false;
}

static void print_totals(const SoakTotals *totals, unsigned seeds, unsigned failures)
{
    const struct {
        const char *name;
        uint64_t value;
    } rows[] = {
        {"seeds", seeds},
        {"seeds that failed", failures},
        {"events", totals->events},
        {"rounds of faults", totals->rounds},
        {"simulated minutes", totals->simulated / (60 * TDAD_SEC)},
        {"calls, the checks' included", totals->calls},
        {"calls that got an error", totals->refusals},
        {"numbered messages", totals->messages},
        {"of those, lost to a fault", totals->losses},
        {"confirmed alarms", totals->alarms},
        {"broken INT lines", totals->dead_lines},
        {"undetected mains outages", totals->undetected_outages},
        {"slowest recovery in ms", totals->slowest[SOAK_CASE_USUAL] / TDAD_MSEC},
        {"slowest in a silent Standby", totals->slowest[SOAK_CASE_SILENT_STANDBY] / TDAD_MSEC},
        {"slowest behind RTC calls", totals->slowest[SOAK_CASE_RTC_CALLS] / TDAD_MSEC},
        {"slowest behind CEC calls", totals->slowest[SOAK_CASE_BUSY_CEC_LINE] / TDAD_MSEC},
        {"the slowest one's seed", totals->slowest_seed},
        {"recoveries", totals->recoveries},
        {"of those, over 6 s", totals->overdue},
    };

    printf("%-28s %9s %9s\n", "fault", "alone", "mixed");
    for (unsigned i = 0; i < soak_count_fault_kinds(); i++)
        printf("%-28s %9" G_GUINT64_FORMAT " %9" G_GUINT64_FORMAT "\n", soak_fault_name(i),
               totals->alone[i], totals->mixed[i]);
    printf("\n");
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
        printf("%-28s %9" G_GUINT64_FORMAT "\n", rows[i].name, rows[i].value);
}

static bool parse(int argc, char **argv, Options *options)
{
    const GOptionEntry entries[] = {
        {"events", 0, 0, G_OPTION_ARG_INT64, &options->events, "Stop after N events", "N"},
        {"seed", 0, 0, G_OPTION_ARG_INT, &options->seed, "Begin with seed N", "N"},
        {"seeds", 0, 0, G_OPTION_ARG_INT, &options->seeds, "Run N seeds, and ignore --events", "N"},
        {"twice", 0, 0, G_OPTION_ARG_NONE, &options->twice,
         "Check that each seed gives the same results twice", NULL},
        {"keep-going", 0, 0, G_OPTION_ARG_NONE, &options->keep_going, "Go on after a failure",
         NULL},
        {"verbose", 0, 0, G_OPTION_ARG_NONE, &options->verbose, "Print all that happens", NULL},
        {0},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("- run tdad through faults");
    g_autoptr(GError) error = NULL;

    g_option_context_add_main_entries(context, entries, NULL);
    if (g_option_context_parse(context, &argc, &argv, &error) && argc == 1 && options->events > 0 &&
        options->seeds >= 0)
        return true;
    fprintf(stderr, "soak: %s; see --help\n",
            error ? error->message : "it takes only options, and counts above 0");
    return false;
}

int main(int argc, char **argv)
{
    SoakTotals *totals =
        mmap(NULL, sizeof *totals, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    Options options = {.events = 1000000, .seed = 1};
    unsigned failures = 0;
    unsigned seeds = 0;

    g_assert_true(totals != MAP_FAILED);
    if (!parse(argc, argv, &options))
        return EXIT_USAGE;
    /* Parse the API schema before forking, so that all seeds share the work. */
    tdad_schema_interfaces();
    while (options.seeds ? seeds < (unsigned)options.seeds
                         : totals->events < (uint64_t)options.events) {
        const uint32_t seed = (uint32_t)options.seed + seeds++;

        if (passes(seed, &options, totals))
            continue;
        failures++;
        printf("  to repeat it: tests/soak/run --seed=%u --seeds=1 --verbose\n", seed);
        if (!options.keep_going)
            return EXIT_FAILURE;
    }
    print_totals(totals, seeds, failures);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
