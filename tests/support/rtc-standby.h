/* For tests of the RTC, its alarms and timers, and Standby on the in-process fixture. */
#pragma once

#include "rtc/change.h"
#include "support/keys-display.h"

/*
 * Registers a test twice: with the simulator's default reading of the data sheet, and with the
 * other reading of every unclear point. The test gets a stopped fixture with TEST_LAYERS_STANDBY,
 * whose TDA9951 is awake and has its RTC set to TEST_T0. Infrared command 12 and panel key 3 are
 * KEY_POWER. A warning fails the test at its end, unless test_assert_warned() has accepted it.
 */
typedef void (*TestFixtureFunc)(TestFixture *fixture);
void test_rtc_add(const char *path, TestFixtureFunc test);

/* Registers a test for the default reading only. */
void test_rtc_add_once(const char *path, TestFixtureFunc test);

/* Starts the layers, and waits until the chip is ready and its alarms are programmed. */
void test_rtc_start(TestFixture *fixture);

/* The simulated RTC's time. Here and below, times are seconds after TEST_T0. */
int64_t test_rtc_now(TestFixture *fixture);

/* Lets time pass until about 50 ms into that second, when its alarms have been handled. */
void test_rtc_wait_until(TestFixture *fixture, int64_t seconds);

/* These call a service, let time pass until the call has finished, and return its error or NULL. */
GError *test_rtc_edit(TestFixture *fixture, const TdadScheduleEdit *edit);
GError *test_rtc_set_alarm(TestFixture *fixture, const char *name, int64_t seconds,
                           const char *action);
GError *test_rtc_cancel_alarm(TestFixture *fixture, const char *name);
GError *test_rtc_start_timer(TestFixture *fixture, uint8_t timer, uint32_t seconds, bool periodic,
                             const char *action);
GError *test_rtc_set_time(TestFixture *fixture, int64_t seconds);
GError *test_standby_enter(TestFixture *fixture);
GError *test_standby_leave(TestFixture *fixture);

/* The same for the triggers. Each list has spaces between its names, or is NULL. */
GError *test_standby_set_triggers(TestFixture *fixture, const char *wake, const char *standby);

/* These check the result of such a call, and free it. */
void test_ok(GError *error);
void test_refused(GError *error, TdadError code, const char *words);

/* Enters Standby, and checks that this was the only event. */
void test_standby_fall_asleep(TestFixture *fixture);

/*
 * Waits until the service has polled the chip's Standby state, checks the events, and checks that
 * the service and the chip agree on that state.
 */
void test_standby_settles(TestFixture *fixture, const char *events);

/* At least one warning must have had these words. All that had them are accepted. */
void test_assert_warned(TestFixture *fixture, const char *words);

/* Checks the requests to one of the chip's services ("04" or "06") since the last check. */
void test_assert_service_requests(TestFixture *fixture, const char *selector, const char *requests);

/* Reads a file of the state folder. Returns NULL if there is no such file. */
char *test_read_state_file(TestFixture *fixture, const char *name);
