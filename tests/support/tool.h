/* Runs another program, such as irw, beside a TestDaemon, and records its output. */
#pragma once

#include "support/daemon.h"

typedef struct {
    GSubprocess *process;
    char *log; /* the file with its standard output and error */
} TestTool;

/* `arguments` ends with NULL. $LIRC_SOCKET_PATH and $TDAD_SOCKET lead to the daemon. */
TestTool *test_tool_start(const TestDaemon *daemon, const char *const *arguments);
#define TEST_TOOL(daemon, ...) test_tool_start(daemon, (const char *const[]){__VA_ARGS__, NULL})

/* Writes a line to its standard input. */
void test_tool_type(TestTool *program, const char *line);

char *test_tool_output(const TestTool *program);

/*
 * The first counts a regular expression's matches in the output so far. The second waits for one.
 */
unsigned test_tool_count(const TestTool *program, const char *pattern);
void test_tool_expect(const TestTool *program, const char *pattern);

/* Sends the signal unless it is 0, and gives the exit status, or -1 for death by a signal. */
int test_tool_end(TestTool *program, int signal);
void test_tool_free(TestTool *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestTool, test_tool_free)

/*
 * For tdad-pulse8: its path, the path of a terminal link called `name` in the daemon's folder, and
 * a function that starts it and waits until that link is ready.
 */
char *test_pulse8_program(void);
char *test_pulse8_link(const TestDaemon *daemon, const char *name);
TestTool *test_pulse8_start(const TestDaemon *daemon, const char *name);
