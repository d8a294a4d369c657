/* Tests the rate limit on log messages. */
#include "daemon/log-limit.h"

#include <inttypes.h>

static void record(const char *last, uint64_t count, gpointer reports)
{
    g_string_append_printf(reports, "%" PRIu64 " up to %s;", count, last);
}

/* Offers the messages "1" to "COUNT", and returns how many were let through. */
static unsigned flood(TdadLogLimit *limit, const char *kind, unsigned count, int64_t now)
{
    unsigned passed = 0;

    for (unsigned i = 1; i <= count; i++) {
        g_autofree char *message = g_strdup_printf("%u", i);

        passed += tdad_log_limit_admit(limit, kind, message, now);
    }
    return passed;
}

static void test_flood(void)
{
    g_autoptr(GString) reports = g_string_new(NULL);
    g_autoptr(TdadLogLimit) limit = tdad_log_limit_new(record, reports);

    g_assert_cmpuint(flood(limit, "a", 100, 5), ==, 20);
    g_assert_cmpint(tdad_log_limit_expire(limit, TDAD_LOG_INTERVAL), ==, TDAD_LOG_INTERVAL + 5);
    g_assert_cmpstr(reports->str, ==, "");
    g_assert_cmpint(tdad_log_limit_expire(limit, TDAD_LOG_INTERVAL + 5), ==, -1);
    g_assert_cmpstr(reports->str, ==, "80 up to 100;");
}

static void test_kinds(void)
{
    g_autoptr(GString) reports = g_string_new(NULL);
    g_autoptr(TdadLogLimit) limit = tdad_log_limit_new(record, reports);

    flood(limit, "a", 100, 0);
    g_assert_cmpuint(flood(limit, "b", 3, 0), ==, 3);
}

static void test_no_drops(void)
{
    g_autoptr(GString) reports = g_string_new(NULL);
    TdadLogLimit *limit = tdad_log_limit_new(record, reports);

    g_assert_cmpuint(flood(limit, "a", 20, 0), ==, 20);
    g_assert_cmpint(tdad_log_limit_expire(limit, 1), ==, -1);
    tdad_log_limit_free(limit);
    g_assert_cmpstr(reports->str, ==, "");
}

static void test_next_interval(void)
{
    g_autoptr(GString) reports = g_string_new(NULL);
    TdadLogLimit *limit = tdad_log_limit_new(record, reports);

    flood(limit, "a", 21, 0);
    g_assert_cmpuint(flood(limit, "a", 25, TDAD_LOG_INTERVAL), ==, 20);
    g_assert_cmpstr(reports->str, ==, "1 up to 21;");
    tdad_log_limit_free(limit);
    g_assert_cmpstr(reports->str, ==, "1 up to 21;5 up to 25;");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/log-limit/flood-is-cut-and-counted", test_flood);
    g_test_add_func("/log-limit/one-kind-does-not-silence-another", test_kinds);
    g_test_add_func("/log-limit/without-drops-there-is-no-timer-or-report", test_no_drops);
    g_test_add_func("/log-limit/each-interval-has-its-own-count", test_next_interval);
    return g_test_run();
}
