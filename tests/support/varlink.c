/* Writes and reads Varlink messages on a bare socket, for tests of the server. */
#include "support/varlink.h"

#include <errno.h>
#include <glib-unix.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include "base/unix-socket.h"
#include "support/loop.h"
#include "support/match.h"

TestVarlink *test_varlink_open(const char *path)
{
    TestVarlink *link = g_new(TestVarlink, 1);

    *link = (TestVarlink){tdad_unix_connect(path, TEST_TIMEOUT / TDAD_SEC), g_string_new("")};
    g_assert_no_errno(link->fd);
    return link;
}

void test_varlink_free(TestVarlink *link)
{
    close(link->fd);
    g_string_free(link->input, TRUE);
    g_free(link);
}

static gboolean on_ready(int fd, GIOCondition condition, gpointer data)
{
    return G_SOURCE_CONTINUE;
}

static void wait_for_socket(TestVarlink *link, GIOCondition condition, int64_t began)
{
    const guint watch = g_unix_fd_add(link->fd, condition, on_ready, NULL);

    test_iterate(began, condition == G_IO_IN ? "a message on the socket" : "room in the socket");
    g_source_remove(watch);
}

void test_varlink_write(TestVarlink *link, const char *bytes, size_t length)
{
    const int64_t began = g_get_monotonic_time();

    for (size_t done = 0; done < length;) {
        const ssize_t count = send(link->fd, bytes + done, length - done, MSG_NOSIGNAL);

        if (count >= 0) {
            done += (size_t)count;
            continue;
        }
        g_assert_cmpint(errno, ==, EAGAIN);
        wait_for_socket(link, G_IO_OUT, began);
    }
}

void test_varlink_send(TestVarlink *link, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_autofree char *text = g_strdelimit(g_strdup_vprintf(format, values), "'", '"');
    va_end(values);
    test_varlink_write(link, text, strlen(text) + 1);
}

char *test_varlink_read(TestVarlink *link)
{
    const int64_t began = g_get_monotonic_time();

    while (strlen(link->input->str) == link->input->len) {
        char buffer[4096];
        const ssize_t count = recv(link->fd, buffer, sizeof buffer, 0);

        if (count > 0)
            g_string_append_len(link->input, buffer, count);
        else if (count < 0 && errno == EAGAIN)
            wait_for_socket(link, G_IO_IN, began);
        else
            return NULL;
    }

    char *message = g_strdup(link->input->str);

    g_string_erase(link->input, 0, (gssize)strlen(message) + 1);
    g_assert_true(g_utf8_validate(message, -1, NULL));
    return message;
}

void test_varlink_expect(TestVarlink *link, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_autofree char *pattern = g_strdelimit(g_strdup_vprintf(format, values), "'", '"');
    va_end(values);
    g_autofree char *message = test_varlink_read(link);

    test_assert_match(message, pattern);
}

void test_varlink_expect_end(TestVarlink *link)
{
    g_autofree char *message = test_varlink_read(link);

    g_assert_cmpstr(message, ==, NULL);
}

json_t *test_varlink_call(TestVarlink *link, const char *method, const char *parameters)
{
    test_varlink_send(link, "{'method':'%s','parameters':%s}", method, parameters);

    g_autofree char *text = test_varlink_read(link);

    g_assert_nonnull(text);

    json_t *reply = json_loads(text, 0, NULL);

    g_assert_nonnull(reply);
    return reply;
}

void test_varlink_subscribe(TestVarlink *link, const char *parameters)
{
    test_varlink_send(link, "{'method':'org.tdad.Events.Subscribe','more':true,'parameters':%s}",
                      parameters);
    test_varlink_expect(link, "{'parameters':{'subscribed':true},'continues':true}");
}

int64_t test_varlink_counter(TestVarlink *link, const char *name)
{
    g_autoptr(json_t) reply = test_varlink_call(link, "org.tdad.Server.GetCounters", "{}");
    json_int_t value = 0;

    g_assert_cmpint(json_unpack(reply, "{s{s{sI}}}", "parameters", "counters", name, &value), ==,
                    0);
    return value;
}

bool test_varlink_allow_files(unsigned count)
{
    struct rlimit limit;

    g_assert_no_errno(getrlimit(RLIMIT_NOFILE, &limit));
    limit.rlim_cur = MAX(limit.rlim_cur, count);
    if (setrlimit(RLIMIT_NOFILE, &limit) == 0)
        return true;
    g_test_skip_printf("the hard limit on open files is below %u", count);
    return false;
}
