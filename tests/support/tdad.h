/* For tests of tdad's command line and sd_notify messages: a bare run, which may well fail. */
#pragma once

#include "support/daemon.h"

typedef struct {
    char *folder; /* its working folder, with tdad.conf in it */
    GSubprocess *process;
    GSocket *manager;
    GString *told; /* all its notifications so far, each followed by a line end */
} TestTdad;

/*
 * `line` is split as a shell would, and follows "tdad --session --socket socket --state-dir .".
 * `config` (or NULL) is written to tdad.conf.
 */
TestTdad *test_tdad_start(const char *line, const char *config);
void test_tdad_free(TestTdad *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestTdad, test_tdad_free)

/* Waits for its exit status. A signal of 0 sends none. */
int test_tdad_end(TestTdad *run, int signal);
void test_tdad_reload(TestTdad *run, const char *config);

/* Waits for notifications that match a glob pattern, and forgets all that have come. */
void test_tdad_expect(TestTdad *run, const char *pattern);

/* What it has written so far to "out" or "err". */
char *test_tdad_output(TestTdad *run, const char *stream);
void test_tdad_assert_output(TestTdad *run, const char *stream, const char *pattern);

/* A client of its socket, which must be there. */
TdadClient *test_tdad_connect(TestTdad *run);
