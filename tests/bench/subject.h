/* The programs that are measured, and what /proc says of them. Any failure ends the benchmark. */
#pragma once

#include "client/client.h"

typedef struct {
    GSubprocess *process;
    int trigger;
    int relay;    /* where the bare relay's events come out */
    char *socket; /* of a daemon */
} BenchSubject;

/* The current folder is scratch space, and programs are found on PATH. */
BenchSubject *bench_start(const char *const *argv);

/* Ready and with its address. With `simulation`, it is tdad --simulate; else bench-tdad. */
BenchSubject *bench_start_daemon(const char *simulation);
BenchSubject *bench_start_emitter(void);
void bench_stop(BenchSubject *subject);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BenchSubject, bench_stop)

void bench_trigger(const BenchSubject *subject, size_t count);

/* Over all of its threads. */
double bench_cpu_usec(const BenchSubject *subject);
double bench_wakeups(const BenchSubject *subject);

/* Anonymous memory that is resident. */
double bench_private_kib(const BenchSubject *subject);

#define BENCH_REQUIRE(condition)                                                                   \
    do {                                                                                           \
        if (!(condition))                                                                          \
            g_error("%s failed", #condition);                                                      \
    } while (0)
