/* For tests of the socket's protocol: a bare connection, which shares no code with the server. */
#pragma once

#include <stdint.h>

#include "api/json.h"

typedef struct {
    int fd;
    GString *input;
} TestVarlink;

TestVarlink *test_varlink_open(const char *path);
void test_varlink_free(TestVarlink *link);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestVarlink, test_varlink_free)

/* All of these run the main loop while they wait. In their text, write ' in place of ". */
void test_varlink_write(TestVarlink *link, const char *bytes, size_t length);
void test_varlink_send(TestVarlink *link, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The next message, or NULL once the server has closed the connection. */
char *test_varlink_read(TestVarlink *link);

/* The next message must match a glob pattern. */
void test_varlink_expect(TestVarlink *link, const char *format, ...) G_GNUC_PRINTF(2, 3);
void test_varlink_expect_end(TestVarlink *link);

/* Calls a method such as "org.tdad.Cec.Poll", and gives the whole reply. */
json_t *test_varlink_call(TestVarlink *link, const char *method, const char *parameters);

/* Subscribes to events, and waits until the subscription is active. */
void test_varlink_subscribe(TestVarlink *link, const char *parameters);

/* Returns one of the counters that org.tdad.Server.GetCounters reports. */
int64_t test_varlink_counter(TestVarlink *link, const char *name);

/* Raises the limit on open files to `count`. If it cannot, it marks the test as skipped. */
bool test_varlink_allow_files(unsigned count);
