/* Measures how soon a key reaches a program under tdad-run. */
#include <dlfcn.h>
#include <fcntl.h>
#include <linux/cec.h>
#include <sys/ioctl.h>
#include <sys/select.h>

#include "listener.h"
#include "rows.h"
#include "samples.h"
#include "subject.h"
#include "trigger.h"

enum {
    WARM_UP = 200,
    KEYS = 5000,
    PAUSE_USEC = 1000, /* lets every process go back to sleep */
};

/* The library's functions, as a program would get them by preloading it. */
typedef struct {
    __typeof__(&open) open;
    __typeof__(&ioctl) ioctl;
    __typeof__(&select) select;
    int fd;
} Program;

static Program start_program(const BenchSubject *daemon)
{
    g_autofree char *launcher = g_find_program_in_path("tdad-run");
    g_autofree char *folder = g_path_get_dirname(launcher ?: "");
    g_autofree char *path = g_build_filename(folder, "libtdad-run.so", NULL);
    void *library = dlopen(path, RTLD_NOW);
    uint32_t mode = CEC_MODE_INITIATOR | CEC_MODE_EXCL_FOLLOWER_PASSTHRU;
    struct cec_event event;
    Program self;

    BENCH_REQUIRE(library);
    self = (Program){dlsym(library, "open"), dlsym(library, "ioctl"), dlsym(library, "select")};
    g_setenv("TDAD_SOCKET", daemon->socket, TRUE);
    self.fd = self.open("/dev/cec0", O_RDWR | O_CLOEXEC);
    g_unsetenv("TDAD_SOCKET");
    BENCH_REQUIRE(self.ioctl(self.fd, CEC_S_MODE, &mode) == 0);
    BENCH_REQUIRE(self.ioctl(self.fd, CEC_DQEVENT, &event) == 0);
    return self;
}

/* Waits as libCEC does. */
static void receive_key(const Program *self)
{
    struct cec_msg message = {0};
    fd_set in, except;

    FD_ZERO(&in);
    FD_SET(self->fd, &in);
    except = in;
    BENCH_REQUIRE(self->select(self->fd + 1, &in, NULL, &except, &(struct timeval){30}) == 1);
    BENCH_REQUIRE(self->ioctl(self->fd, CEC_RECEIVE, &message) == 0);
    BENCH_REQUIRE(message.msg[1] == CEC_MSG_USER_CONTROL_PRESSED);
}

/* Times one key. `program` receives it or, if `program` is NULL, the subscriber `fd` does. */
static void sample(BenchSamples *samples, int round, const BenchSubject *daemon,
                   const Program *program, int fd)
{
    double began;

    g_usleep(PAUSE_USEC);
    began = bench_now();
    BENCH_REQUIRE(write(daemon->trigger, &(char){BENCH_KEY_TRIGGER}, 1) == 1);
    if (program)
        receive_key(program);
    else
        bench_read_events(fd, 1);
    if (round >= 0)
        bench_samples_add(samples, bench_now() - began);
}

/* The two clients take turns of 100 keys, so that neither is woken by the other's. */
void bench_preload_latency(void)
{
    g_autoptr(BenchSubject) daemon = bench_start_daemon(NULL);
    g_autoptr(BenchSamples) ours = bench_samples_new();
    g_autoptr(BenchSamples) baseline = bench_samples_new();
    double ratio;

    for (int first = -WARM_UP; first < KEYS; first += 100) {
        const Program program = start_program(daemon);
        int fd;

        for (int round = first; round < first + 100; round++)
            sample(ours, round, daemon, &program, -1);
        close(program.fd);
        fd = bench_subscribe_to(daemon->socket, "Input.Key");
        for (int round = first; round < first + 100; round++)
            sample(baseline, round, daemon, NULL, fd);
        close(fd);
    }
    ratio = bench_percentile(ours, 50) / bench_percentile(baseline, 50);
    bench_report("INT to a key in a program under tdad-run", bench_describe(ours, "µs"),
                 bench_describe(baseline, "µs"), g_strdup_printf("%.2f times", ratio),
                 "at most 2 times", ratio <= 2);
}
