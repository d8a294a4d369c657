/* python3-dbusmock's model of logind, on the test's private bus. */
#pragma once

#include "support/daemon.h"

typedef struct {
    GSubprocess *process;
    GDBusConnection *bus;
} TestLogind;

/* NULL, with the test marked as skipped, where python3-dbusmock is not installed. */
TestLogind *test_logind_start(void);
void test_logind_free(TestLogind *logind);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestLogind, test_logind_free)

/* Waits until this many delay locks are held for sleep, and as many for shutdown. */
void test_logind_wait_locks(TestLogind *logind, unsigned count);
unsigned test_logind_count_locks(TestLogind *logind);

/* Each returns once the daemon has let go of its lock. `type` is NULL before systemd 255. */
void test_logind_sleep(TestLogind *logind);
void test_logind_shut_down(TestLogind *logind, const char *type);

/* Sends PrepareForSleep or PrepareForShutdown, and does not wait. */
void test_logind_emit(TestLogind *logind, const char *signal, bool begins);

/* Each returns once the daemon has its lock again. */
void test_logind_resume(TestLogind *logind);
void test_logind_call_off_shutdown(TestLogind *logind);

/* How often "Suspend" or "PowerOff" has been called. */
unsigned test_logind_count_calls(TestLogind *logind, const char *method);

/* Makes one of those, or "Inhibit", fail from now on: with this D-Bus error, or as polkit would. */
void test_logind_fail(TestLogind *logind, const char *method, const char *error, const char *text);
void test_logind_refuse(TestLogind *logind, const char *method);

/* Also plays systemd, with a job that starts `unit`. */
void test_logind_set_job(TestLogind *logind, const char *unit);

/* A test that gets a model of logind, and a daemon started after it. It may replace either. */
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
