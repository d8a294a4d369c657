/* Tests the real daemon with a thousand subscribers, ten of which never read their events. */
#include <sys/socket.h>

#include "support/daemon.h"
#include "support/varlink.h"

#define SUBSCRIBERS 1000
#define STALLED 10
#define EVENTS 10000

/*
 * The number of events between two reads. It is more than a socket holds, and less than the
 * daemon's backlog limit.
 */
#define ROUND 1000
#define BURST 50

static int64_t private_kib(TestDaemon *daemon)
{
    g_autofree char *path =
        g_strdup_printf("/proc/%s/status", g_subprocess_get_identifier(daemon->process));
    g_autofree char *status = NULL;

    g_assert_true(g_file_get_contents(path, &status, NULL, NULL));
    return g_ascii_strtoll(strstr(status, "RssAnon:") + strlen("RssAnon:"), NULL, 10);
}

/* A Vendor Command to an address of the box itself needs no time on the wire. */
static void cause_events(TestVarlink *sender, unsigned first)
{
    for (unsigned number = first; number < first + BURST; number++)
        test_varlink_send(
            sender, "{'method':'org.tdad.Cec.Transmit','parameters':{'message':[72,137,%u,%u]}}",
            number / 256, number % 256);
    for (unsigned i = 0; i < BURST; i++)
        test_varlink_expect(sender, "{'parameters':{}}");
}

static void assert_is_event(const char *text, unsigned number)
{
    g_autofree char *wanted = g_strdup_printf("[72,137,%u,%u]", number / 256, number % 256);

    if (!strstr(text, wanted))
        g_assert_cmpstr(text, ==, wanted);
}

/* Returns one round's events as the first reader receives them. */
static GString *read_in_order(TestVarlink *link, unsigned first)
{
    GString *all = g_string_new("");

    for (unsigned number = first; number < first + ROUND; number++) {
        g_autofree char *text = test_varlink_read(link);

        assert_is_event(text, number);
        g_string_append_len(all, text, (gssize)strlen(text) + 1);
    }
    return all;
}

static void assert_same_bytes(TestVarlink *link, const GString *expected, char *buffer)
{
    for (size_t done = 0; done < expected->len;) {
        GPollFD readable = {.fd = link->fd, .events = G_IO_IN};

        g_assert_cmpint(g_poll(&readable, 1, 60000), ==, 1);

        const ssize_t count = recv(link->fd, buffer + done, expected->len - done, 0);

        g_assert_cmpint(count, >, 0);
        done += (size_t)count;
    }
    g_assert_cmpmem(buffer, (int)expected->len, expected->str, (int)expected->len);
}

static void run_round(TestVarlink *sender, GPtrArray *links, unsigned first)
{
    for (unsigned number = first; number < first + ROUND; number += BURST)
        cause_events(sender, number);

    g_autoptr(GString) expected = read_in_order(links->pdata[STALLED], first);
    g_autofree char *buffer = g_malloc(expected->len);

    for (unsigned i = STALLED + 1; i < links->len; i++)
        assert_same_bytes(links->pdata[i], expected, buffer);
}

/* The events that a stalled client receives and those reported as missed must add up to all. */
static int64_t catch_up(TestVarlink *link)
{
    for (unsigned number = 0;; number++) {
        g_autofree char *text = test_varlink_read(link);
        g_autofree char *gap = g_strdup_printf("{\"missed\":%u}", EVENTS - number);

        if (strstr(text, gap))
            return EVENTS - number;
        assert_is_event(text, number);
    }
}

static void test_crowd(void)
{
    if (!test_varlink_allow_files(SUBSCRIBERS + 100))
        return;

    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(GPtrArray) links = g_ptr_array_new_with_free_func((GDestroyNotify)test_varlink_free);
    g_autoptr(TestVarlink) sender = test_varlink_open(daemon->socket);
    const int64_t at_rest = private_kib(daemon);
    int64_t halfway = 0;
    int64_t missed = 0;

    /* Replace the default client, which would record every event as text. */
    g_object_unref(daemon->client);
    daemon->client = test_daemon_connect(daemon);

    test_varlink_send(sender, "{'method':'org.tdad.Cec.ClaimAddress','parameters':{'address':8}}");
    test_varlink_expect(sender, "{'parameters':{}}");
    for (unsigned i = 0; i < SUBSCRIBERS; i++) {
        g_ptr_array_add(links, test_varlink_open(daemon->socket));
        test_varlink_subscribe(links->pdata[i], "{'names':['Cec.MessageReceived']}");
    }
    for (unsigned first = 0; first < EVENTS; first += ROUND) {
        if (first == EVENTS / 2)
            halfway = private_kib(daemon);
        run_round(sender, links, first);
    }

    const int64_t at_end = private_kib(daemon);

    g_test_message("private memory: %d KiB at rest, %d halfway, %d at the end", (int)at_rest,
                   (int)halfway, (int)at_end);
    for (unsigned i = 0; i < STALLED; i++)
        missed += catch_up(links->pdata[i]);
    g_assert_cmpint(missed, >, STALLED * EVENTS / 2);
    g_assert_cmpint(test_varlink_counter(sender, "eventsMissed"), ==, missed);
#ifdef __SANITIZE_ADDRESS__
    g_test_message("memory is not judged: AddressSanitizer keeps what has been freed");
#else
    g_assert_cmpint(at_end - at_rest, <, 16 * 1024);
    g_assert_cmpint(at_end - halfway, <, 1024);
#endif
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/socket-crowd/readers-get-everything-while-others-stall", test_crowd);
    return test_run();
}
