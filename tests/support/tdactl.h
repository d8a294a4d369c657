/* For tests of tdactl: runs it against a TestDaemon, over the transport that the test uses. */
#pragma once

#include <jansson.h>

#include "support/daemon.h"

typedef struct {
    GSubprocess *process;
    GString *out;
    GString *err;
    unsigned open_streams;
    int status; /* the exit status, once it has ended */
} TestTdactl;

/*
 * `line` is what follows "tdactl", split as a shell would. With a NULL daemon tdactl finds none.
 * The time zone is the test's own $TZ, or else UTC. Standard input is empty.
 */
TestTdactl *test_tdactl_run(TestDaemon *daemon, const char *line);
void test_tdactl_free(TestTdactl *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestTdactl, test_tdactl_free)

/*
 * tdactl must succeed. The first returns its output, and the second compares that with a glob
 * pattern.
 */
char *test_tdactl(TestDaemon *daemon, const char *line);
void test_tdactl_prints(TestDaemon *daemon, const char *line, const char *pattern);

/* Adds --json; it must succeed and print one object. */
json_t *test_tdactl_json(TestDaemon *daemon, const char *line);

/* It must exit with `status`, and its standard error must contain `words`. */
void test_tdactl_fails(TestDaemon *daemon, const char *line, int status, const char *words);

/*
 * For commands that keep running. test_tdactl_wait_for() waits for `words` on either output stream.
 * test_tdactl_end() sends the signal, unless that is 0, and returns the exit status.
 */
TestTdactl *test_tdactl_start(TestDaemon *daemon, const char *line);
void test_tdactl_wait_for(TestTdactl *run, const char *words);
int test_tdactl_end(TestTdactl *run, int signal);
