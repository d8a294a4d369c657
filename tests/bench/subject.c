/* Starting, triggering and inspecting the programs that are measured. */
#include "subject.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/socket.h>

#include "base/clock.h"
#include "trigger.h"

static void die_with_parent(gpointer unused)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

BenchSubject *bench_start(const char *const *argv)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    BenchSubject *subject = g_new0(BenchSubject, 1);
    int trigger[2];
    int relay[2];

    BENCH_REQUIRE(pipe2(trigger, O_CLOEXEC) == 0);
    BENCH_REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, relay) == 0);
    g_subprocess_launcher_take_fd(launcher, trigger[0], BENCH_TRIGGER_FD);
    g_subprocess_launcher_take_fd(launcher, relay[0], BENCH_RELAY_FD);
    g_subprocess_launcher_set_child_setup(launcher, die_with_parent, NULL, NULL);
    subject->trigger = trigger[1];
    subject->relay = relay[1];
    subject->process = g_subprocess_launcher_spawnv(launcher, argv, NULL);
    BENCH_REQUIRE(subject->process);
    return subject;
}

static void run(const char *command)
{
    g_autofree char *output = NULL;
    int status = 1;

    g_spawn_command_line_sync(command, &output, NULL, &status, NULL);
    if (status != 0)
        g_error("`%s` failed", command);
}

BenchSubject *bench_start_daemon(const char *simulation)
{
    g_autofree char *config =
        g_strconcat("[Device hdmi0]\nBus=/simulated\nInterruptLine=INT\nStandbyLine=SBY\n"
                    "PhysicalAddress=1.0.0.0\nAutoScan=no\nSimulate=chip.standby=no,",
                    simulation, NULL);
    BenchSubject *subject;

    BENCH_REQUIRE(g_file_set_contents("tdad.conf", config, -1, NULL));
    subject = bench_start((const char *const[]){
        simulation ? "tdad" : "bench-tdad", "--session", "--config=tdad.conf", "--socket=socket",
        "--state-dir=state", simulation ? "--simulate" : NULL, NULL});
    subject->socket = g_strdup("socket");
    run("tdactl --socket socket wait State=ready --startup --timeout 30s");
    run("tdactl --socket socket poll tv");
    return subject;
}

BenchSubject *bench_start_emitter(void)
{
    BenchSubject *subject = bench_start((const char *const[]){"bench-baseline", "emitter", NULL});

    run("gdbus wait --session --timeout 30 " BENCH_BASELINE_NAME);
    return subject;
}

void bench_stop(BenchSubject *subject)
{
    g_subprocess_send_signal(subject->process, SIGTERM);
    g_subprocess_wait(subject->process, NULL, NULL);
    g_object_unref(subject->process);
    close(subject->trigger);
    close(subject->relay);
    g_free(subject->socket);
    g_free(subject);
}

void bench_trigger(const BenchSubject *subject, size_t count)
{
    static const char bytes[256] = {0};

    BENCH_REQUIRE(count <= sizeof bytes && write(subject->trigger, bytes, count) == (ssize_t)count);
}

/* Returns the number that follows `label` in a file. */
static double read_number(const char *folder, const char *file, const char *label)
{
    g_autofree char *path = g_build_filename(folder, file, NULL);
    g_autofree char *text = NULL;
    const char *found = g_file_get_contents(path, &text, NULL, NULL) ? strstr(text, label) : NULL;

    BENCH_REQUIRE(found);
    return g_ascii_strtod(found + strlen(label), NULL);
}

static char *folder_of(const BenchSubject *subject)
{
    return g_strconcat("/proc/", g_subprocess_get_identifier(subject->process), NULL);
}

double bench_cpu_usec(const BenchSubject *subject)
{
    const pid_t pid =
        (pid_t)g_ascii_strtoll(g_subprocess_get_identifier(subject->process), NULL, 10);
    struct timespec used;
    clockid_t clock;

    BENCH_REQUIRE(clock_getcpuclockid(pid, &clock) == 0 && clock_gettime(clock, &used) == 0);
    return (double)used.tv_sec * 1e6 + (double)used.tv_nsec / 1e3;
}

double bench_wakeups(const BenchSubject *subject)
{
    g_autofree char *folder = folder_of(subject);
    g_autofree char *tasks = g_build_filename(folder, "task", NULL);
    g_autoptr(GDir) threads = g_dir_open(tasks, 0, NULL);
    const char *thread;
    double sum = 0;

    while ((thread = g_dir_read_name(threads))) {
        g_autofree char *status = g_build_filename(thread, "status", NULL);

        sum += read_number(tasks, status, "\nvoluntary_ctxt_switches:");
    }
    return sum;
}

double bench_private_kib(const BenchSubject *subject)
{
    g_autofree char *folder = folder_of(subject);

    return read_number(folder, "smaps_rollup", "\nAnonymous:");
}
