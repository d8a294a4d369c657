/* For tests with another program, such as irw: runs it beside a TestDaemon and keeps its output. */
#pragma once

#include "support/daemon.h"

typedef struct {
    GSubprocess *process;
    char *log; /* the path of both of its streams */
} TestBystander;

/* `arguments` ends with NULL. $LIRC_SOCKET_PATH and $TDAD_SOCKET lead to the daemon. */
TestBystander *test_bystander_start(const TestDaemon *daemon, const char *const *arguments);
#define TEST_BYSTANDER(daemon, ...)                                                                \
    test_bystander_start(daemon, (const char *const[]){__VA_ARGS__, NULL})

/* Writes a line to its standard input. */
void test_bystander_type(TestBystander *program, const char *line);

char *test_bystander_output(const TestBystander *program);

/* How often a regular expression matches the output so far; and a wait until it does. */
unsigned test_bystander_count(const TestBystander *program, const char *pattern);
void test_bystander_expect(const TestBystander *program, const char *pattern);

/* Sends the signal unless it is 0, and gives the exit status, or -1 for death by a signal. */
int test_bystander_end(TestBystander *program, int signal);
void test_bystander_free(TestBystander *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestBystander, test_bystander_free)

/* tdad-pulse8, launched and ready at a link called `name` in the daemon's folder. */
char *test_pulse8_program(void);
char *test_pulse8_link(const TestDaemon *daemon, const char *name);
TestBystander *test_pulse8_start(const TestDaemon *daemon, const char *name);
