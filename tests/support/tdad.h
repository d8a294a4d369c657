/*
 * For tests of tdad's command line and sd_notify messages. Unlike daemon.h, this takes any command
 * line, adds no default settings, and does not expect the daemon to start successfully.
 */
#pragma once

#include "support/daemon.h"

typedef struct {
    char *folder; /* its working folder, with tdad.conf in it */
    GSubprocess *process;
    GSocket *manager;
    GString *notifications; /* all its notifications so far, each followed by a line end */
} TestTdad;

/*
 * `line` is split as a shell would, and follows "tdad --session --socket socket --state-dir .".
 * `config` (or NULL) is written to tdad.conf.
 */
TestTdad *test_tdad_start(const char *line, const char *config);
void test_tdad_free(TestTdad *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestTdad, test_tdad_free)

/* Sends the signal, unless it is 0, and waits for the exit status. */
int test_tdad_end(TestTdad *run, int signal);
void test_tdad_reload(TestTdad *run, const char *config);

/* Waits for notifications that match a glob pattern, and forgets all that have come. */
void test_tdad_expect(TestTdad *run, const char *pattern);

/* What it has written so far to "out" or "err". */
char *test_tdad_output(TestTdad *run, const char *stream);
void test_tdad_assert_output(TestTdad *run, const char *stream, const char *pattern);

/* Connects a client to the daemon's socket, which must exist. */
TdadClient *test_tdad_connect(TestTdad *run);
