/* Runs the main loop while a test waits for a condition or for simulated time. */
#include "support/loop.h"

static gboolean tick(gpointer unused)
{
    return G_SOURCE_CONTINUE;
}

void test_iterate(int64_t began, const char *what)
{
    const guint timeout = g_timeout_add(10, tick, NULL);

    if (g_get_monotonic_time() - began > TEST_TIMEOUT)
        g_error("gave up waiting for %s", what);
    g_main_context_iteration(NULL, TRUE);
    g_source_remove(timeout);
}

void test_store_result(GObject *source, GAsyncResult *result, gpointer slot)
{
    *(GAsyncResult **)slot = g_object_ref(result);
}

void test_clock_advance(TdadClock *clock, int64_t duration)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_clock_advance_async(clock, duration, test_store_result, &result);
    while (!result)
        g_main_context_iteration(NULL, TRUE);
}

void test_clock_await(TdadClock *clock, GAsyncResult *const *slot)
{
    for (int64_t passed = 0; !*slot; passed += TDAD_MSEC) {
        g_assert_cmpint(passed, <, 30 * TDAD_SEC);
        test_clock_advance(clock, TDAD_MSEC);
    }
}

void test_drain_loop(void)
{
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}

void test_allow_warnings(void)
{
    g_log_set_always_fatal(G_LOG_FATAL_MASK | G_LOG_LEVEL_CRITICAL);
}
