/* Starts the programs that are measured, and reads their figures from /proc. Any failure aborts. */
#pragma once

#include "client/client.h"

typedef struct {
    GSubprocess *process;
    int trigger;
    int relay;    /* where the bare relay's events come out */
    char *socket; /* the socket's path, if the program is a daemon */
} BenchSubject;

/* The current folder is scratch space, and programs are found on PATH. */
BenchSubject *bench_start(const char *const *argv);

/*
 * Starts a daemon and waits until it has a logical address. With `simulation` (simulator settings)
 * that is tdad --simulate, and with NULL it is bench-tdad.
 */
BenchSubject *bench_start_daemon(const char *simulation);
BenchSubject *bench_start_emitter(void);
void bench_stop(BenchSubject *subject);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BenchSubject, bench_stop)

void bench_trigger(const BenchSubject *subject, size_t count);

/* These are sums over all of the process's threads. */
double bench_cpu_usec(const BenchSubject *subject);
double bench_wakeups(const BenchSubject *subject);

/* Anonymous memory that is resident. */
double bench_private_kib(const BenchSubject *subject);

#define BENCH_REQUIRE(condition)                                                                   \
    do {                                                                                           \
        if (!(condition))                                                                          \
            g_error("%s failed", #condition);                                                      \
    } while (0)
