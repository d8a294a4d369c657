/* A mock of logind from python3-dbusmock, on the test's private bus. */
#pragma once

#include "support/daemon.h"

typedef struct {
    GSubprocess *process;
    GDBusConnection *bus;
} TestLogind;

/* Returns NULL and marks the test as skipped if python3-dbusmock is not installed. */
TestLogind *test_logind_start(void);
void test_logind_free(TestLogind *logind);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestLogind, test_logind_free)

/* Waits until this many delay locks are held for sleep, and as many for shutdown. */
void test_logind_wait_locks(TestLogind *logind, unsigned count);
unsigned test_logind_count_locks(TestLogind *logind);

/*
 * These announce a suspend or a shutdown, and return once the daemon has released its lock. `type`
 * is NULL to act as systemd before 255.
 */
void test_logind_sleep(TestLogind *logind);
void test_logind_shut_down(TestLogind *logind, const char *type);

/* Sends PrepareForSleep or PrepareForShutdown, and does not wait. */
void test_logind_emit(TestLogind *logind, const char *signal, bool begins);

/*
 * These announce a resume or a cancelled shutdown, and return once the daemon has its lock again.
 */
void test_logind_resume(TestLogind *logind);
void test_logind_call_off_shutdown(TestLogind *logind);

/* How often "Suspend" or "PowerOff" has been called. */
unsigned test_logind_count_calls(TestLogind *logind, const char *method);

/*
 * These make "Suspend", "PowerOff" or "Inhibit" fail from now on: the first with this D-Bus error,
 * the second as if polkit had refused it.
 */
void test_logind_fail(TestLogind *logind, const char *method, const char *error, const char *text);
void test_logind_refuse(TestLogind *logind, const char *method);

/* Also mocks systemd, with a job that starts `unit`. */
void test_logind_set_job(TestLogind *logind, const char *unit);

/* What a host test gets: the logind mock and a daemon started after it. It may replace either. */
typedef struct {
    TestLogind *logind;
    TestDaemon *daemon;
} TestHost;

typedef struct {
    const char *name;
    const char *model;
    const char *settings;
    void (*run)(TestHost *host);
} TestHostCase;

void test_add_host_cases(const char *group, const TestHostCase *cases, size_t count);
