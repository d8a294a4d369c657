/* libFuzzer's entry point. It runs $FUZZ_TARGET for $FUZZ_SECONDS of CPU time. */
#include <signal.h>
#include <time.h>

#include "target.h"

/*
 * The CPU time limit for one input. libFuzzer's own limits count real time, so they would give
 * false alarms on a busy machine.
 */
#define HANG_SECONDS 10

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const FuzzTarget *target = fuzz_targets;
static timer_t watchdog;

static timer_t new_cpu_timer(int signal)
{
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = signal};
    timer_t timer;

    g_assert_no_errno(timer_create(CLOCK_PROCESS_CPUTIME_ID, &event, &timer));
    return timer;
}

static void set_timer(timer_t timer, time_t seconds)
{
    g_assert_no_errno(timer_settime(timer, 0, &(struct itimerspec){.it_value = {seconds}}, NULL));
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    const char *name = g_getenv("FUZZ_TARGET");
    const char *seconds = g_getenv("FUZZ_SECONDS");

    while (target->name && g_strcmp0(target->name, name) != 0)
        target++;
    if (!target->name || !seconds)
        g_error("set FUZZ_TARGET and FUZZ_SECONDS, as tests/fuzz/run does");
    fuzz_watch_log();
    /* On this signal libFuzzer prints its figures and exits. */
    set_timer(new_cpu_timer(SIGUSR1), (time_t)g_ascii_strtoll(seconds, NULL, 10));
    watchdog = new_cpu_timer(SIGABRT);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    set_timer(watchdog, HANG_SECONDS);
    target->run(data, size);
    set_timer(watchdog, 0);
    return 0;
}
