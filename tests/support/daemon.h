/* For tests of what clients see: the real daemon with a simulated chip, and ways to talk to it. */
#pragma once

#include <stdint.h>

#include "base/clock.h"
#include "base/error.h"
#include "client/client.h"

typedef struct {
    char *folder; /* holds tdad.conf, socket, log and state/; removed at the end */
    char *socket;
    const char *model;
    const char *device; /* "hdmi0"; what the functions below talk to */
    GSubprocess *process;
    TdadClient *client;
    GPtrArray *events;        /* text, as test_expect() matches it; the oldest first */
    bool violations_expected; /* if false, a simulator violation fails the test */
} TestDaemon;

/*
 * Use these in place of g_test_init() and g_test_run(). test_run() also runs a private session bus.
 * Clients use the socket if TDAD_TEST_TRANSPORT is "socket", and D-Bus otherwise.
 */
void test_init(int *argc, char ***argv);
int test_run(void);
bool test_uses_socket(void);

/*
 * Starts `tdad --simulate=MODEL` and waits until the device is ready and has its addresses.
 * `settings` (or NULL) are lines for [Device hdmi0], which replace these defaults key by key:
 *   Bus=/dev/i2c-1, InterruptLine=gpiochip0:17, PhysicalAddress=1.0.0.0, AutoScan=no
 * A Simulate= line comes after "chip.standby=no, wire.speed=20", which make tests quick.
 */
TestDaemon *test_daemon_start(const char *model, const char *settings);

/*
 * The steps of test_daemon_start(). test_daemon_launch() waits only until the daemon answers, and
 * may be called again after test_daemon_stop().
 */
TestDaemon *test_daemon_new(const char *model, const char *settings);
void test_daemon_configure(TestDaemon *daemon, const char *settings);
void test_daemon_launch(TestDaemon *daemon);
void test_daemon_wait_ready(TestDaemon *daemon);

/* Writes new settings and sends SIGHUP. It does not wait for the reload. */
void test_daemon_reload(TestDaemon *daemon, const char *settings);

/*
 * Sends the signal and waits. With SIGTERM there must be no violation, and the exit status must be
 * 0.
 */
void test_daemon_stop(TestDaemon *daemon, int number);
void test_daemon_free(TestDaemon *daemon);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestDaemon, test_daemon_free)

/* Connects another client. Unreferencing the client disconnects it. */
TdadClient *test_daemon_connect(TestDaemon *daemon);

/*
 * The daemon's standard error so far, and whether and how often it contains these words. The daemon
 * writes its log from a thread, so a test must wait for a message that it expects.
 */
char *test_daemon_log(TestDaemon *daemon);
bool test_daemon_has_logged(TestDaemon *daemon, const char *words);
unsigned test_daemon_count_logged(TestDaemon *daemon, const char *words);

/*
 * Values as text. Arguments are written as in GVariant's format, without the outer brackets and
 * with the types taken from the XML: "'wake', 5, true". Where the XML has `ay`, <40:04> is short
 * for [0x40, 0x04]. Results and events are printed the same way, with every number in decimal.
 */
GVariant *test_arguments(const char *member, const char *text);
char *test_print(GVariant *value);

/* Calls a member such as "Cec1.Transmit", which must succeed, and gives its results. */
GVariant *test_call(TestDaemon *daemon, const char *member, const char *arguments);
void test_do(TestDaemon *daemon, const char *member, const char *format, ...) G_GNUC_PRINTF(3, 4);
void test_returns(TestDaemon *daemon, const char *member, const char *arguments,
                  const char *results);

/* The call must fail with `code`, and its message must contain `words` if that is not NULL. */
void test_fails(TestDaemon *daemon, const char *member, const char *arguments, TdadError code,
                const char *words);

/*
 * The first returns a property such as "Device1.State" as text. The second waits until it matches a
 * glob pattern.
 */
char *test_property(TestDaemon *daemon, const char *property);
void test_wait_property(TestDaemon *daemon, const char *property, const char *pattern);
uint64_t test_counter(TestDaemon *daemon, const char *name);

/*
 * Waits for an event that matches a glob pattern, and forgets it and all before it. A signal reads
 * "Cec1.MessageSent <40:04>, 'ok', 123456"; a change reads "Device1.State='ready'".
 */
void test_expect(TestDaemon *daemon, const char *pattern);

/* Waits for all events emitted so far, and counts the recorded ones that match a glob pattern. */
unsigned test_count_events(TestDaemon *daemon, const char *pattern);
void test_forget_events(TestDaemon *daemon);

/* These set, get and wait for a simulator setting, and advance the simulated time. */
void test_sim_set(TestDaemon *daemon, const char *name, const char *value);
char *test_sim_get(TestDaemon *daemon, const char *name);
void test_sim_wait(TestDaemon *daemon, const char *name, const char *value);
void test_advance(TestDaemon *daemon, int64_t duration);

/* Makes `client`'s events go to the daemon's list. Launching does this for the first client. */
void test_record_events(TestDaemon *daemon, TdadClient *client);
