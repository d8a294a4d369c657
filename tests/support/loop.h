/* Waiting in tests: for a condition or for simulated time, never for a fixed real time. */
#pragma once

#include "base/clock.h"

/* How long any wait may take before the test fails. */
#define TEST_TIMEOUT (60 * TDAD_SEC)

/* Runs the main loop until `condition` holds. */
#define TEST_WAIT_UNTIL(condition)                                                                 \
    for (const int64_t began_ = g_get_monotonic_time(); !(condition);)                             \
    test_iterate(began_, G_STRLOC ": " #condition)

/* Runs one main loop iteration of at most 10 ms. Fails with `what` after TEST_TIMEOUT. */
void test_iterate(int64_t began, const char *what);

/* Advances simulated time, and runs every timer that falls due. */
void test_clock_advance(TdadClock *clock, int64_t duration);

/* Advances it by one millisecond at a time, until test_store_result() has filled *slot. */
void test_clock_await(TdadClock *clock, GAsyncResult *const *slot);

/* A GAsyncReadyCallback that stores a reference to its result in a (GAsyncResult **). */
void test_store_result(GObject *source, GAsyncResult *result, gpointer slot);

/* Runs what is ready now, such as the clean-up of a connection that has just been dropped. */
void test_drain_loop(void);

/* Makes warnings non-fatal, for tests that provoke faults. Critical messages stay fatal. */
void test_allow_warnings(void);
