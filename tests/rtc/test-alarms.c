/*
 * Tests that many alarms can share the chip's single alarm, and that they survive restarts, changes
 * of the time and faults.
 */
#include "support/files.h"
#include "support/rtc-standby.h"

#define READ "0a:04:00:00:00:00:00:00:00:00"

static void holds_alarm(TestFixture *fixture, int64_t seconds)
{
    test_assert_setting(fixture, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + seconds);
}

/* The data sheet's Table 27 gives the bytes: count, selector, type, flags, and the date in BCD. */
static void test_requests_have_the_data_sheets_bytes(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_assert_service_requests(
        fixture, "04",
        READ " " READ " 0a:04:02:00:00:00:00:00:00:00 0a:04:03:00:00:00:00:00:00:00 "
             "0a:04:04:00:00:00:00:00:00:00");
    test_ok(test_rtc_set_alarm(fixture, "a", 1956527998 - TEST_T0, "wake"));
    test_assert_service_requests(fixture, "04", READ " " READ " 0a:04:02:01:31:12:31:23:59:58");
    test_ok(test_rtc_cancel_alarm(fixture, "a"));
    test_assert_service_requests(fixture, "04", READ " " READ " 0a:04:02:00:00:00:00:00:00:00");
    test_ok(test_rtc_set_time(fixture, 1961670896 - TEST_T0));
    test_assert_service_requests(
        fixture, "04",
        READ " 0a:04:01:00:32:02:29:12:34:56 " READ " 0a:04:02:00:00:00:00:00:00:00 "
             "0a:04:03:00:00:00:00:00:00:00 0a:04:04:00:00:00:00:00:00:00 " READ);
}

static void test_many_share_the_one(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "third", 30, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "first", 10, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "second", 20, "wake"));
    holds_alarm(fixture, 10);
    test_rtc_wait_until(fixture, 9);
    test_assert_events(fixture, "");
    test_rtc_wait_until(fixture, 10);
    test_assert_events(fixture, "alarm first 10");
    holds_alarm(fixture, 20);
    test_ok(test_rtc_set_alarm(fixture, "second", 40, "wake"));
    holds_alarm(fixture, 30);
    test_ok(test_rtc_cancel_alarm(fixture, "third"));
    test_refused(test_rtc_cancel_alarm(fixture, "third"), TDAD_ERROR_NOT_FOUND, "third");
    test_rtc_wait_until(fixture, 50);
    test_assert_events(fixture, "alarm second 40");
    test_assert_setting(fixture, "rtc.alarm", "off");
}

static void test_same_and_next_second(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "b", 5, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "c", 6, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "a", 5, "wake"));
    test_rtc_wait_until(fixture, 5);
    test_assert_events(fixture, "alarm a 5; alarm b 5");
    test_rtc_wait_until(fixture, 6);
    test_assert_events(fixture, "alarm c 6");
}

static void test_past_is_late_and_does_nothing(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_rtc_wait_until(fixture, 20);
    test_ok(test_rtc_set_alarm(fixture, "old", -100, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "recent", 19, "standby"));
    test_ok(test_rtc_set_alarm(fixture, "now", 20, "standby"));
    test_pass(fixture, 10 * TDAD_SEC);
    test_assert_events(fixture, "alarm old -100 late; alarm recent 19 late; alarm now 20 late");
    test_assert_setting(fixture, "chip.standby", "no");
}

static void test_clock_forward_skips_late(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "skipped", 100, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "landed", 200, "standby"));
    test_ok(test_rtc_set_alarm(fixture, "ahead", 205, "wake"));
    test_ok(test_rtc_set_time(fixture, 200));
    test_assert_events(fixture, "alarm skipped 100 late; alarm landed 200 late");
    test_rtc_wait_until(fixture, 205);
    test_assert_events(fixture, "alarm ahead 205");
    test_assert_setting(fixture, "chip.standby", "no");
}

static void test_clock_back_repeats_nothing(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "done", 5, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "ahead", 10, "wake"));
    test_rtc_wait_until(fixture, 7);
    test_assert_events(fixture, "alarm done 5");
    test_ok(test_rtc_set_time(fixture, -20));
    test_rtc_wait_until(fixture, 9);
    test_assert_events(fixture, "");
    test_rtc_wait_until(fixture, 10);
    test_assert_events(fixture, "alarm ahead 10");
}

static void test_foreign_clock_change_is_no_reason_to_sleep(TestFixture *fixture)
{
    g_autofree char *jump = g_strdup_printf("rtc.time=%" G_GINT64_FORMAT, TEST_T0 + 999);

    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "off", 1000, "standby"));
    test_ok(test_rtc_set_alarm(fixture, "look", 2, "standby"));
    test_set(fixture, jump);
    test_pass(fixture, 10 * TDAD_SEC);
    test_assert_events(fixture, "alarm look 2 late; alarm off 1000 late");
}

static void test_due_while_down_is_late_once(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "missed", 10, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "off", 20, "standby"));
    test_ok(test_rtc_set_alarm(fixture, "ahead", 60, "wake"));
    test_fixture_stop(fixture);
    holds_alarm(fixture, 10);
    test_rtc_wait_until(fixture, 20);
    test_rtc_start(fixture);
    test_assert_events(fixture, "alarm missed 10 late; alarm off 20 late");
    holds_alarm(fixture, 60);
    test_fixture_stop(fixture);
    test_rtc_start(fixture);
    test_rtc_wait_until(fixture, 60);
    test_assert_events(fixture, "alarm ahead 60");
    test_assert_setting(fixture, "chip.standby", "no");
}

static void test_lost_indication(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "a", 5, "wake"));
    test_set(fixture, "fault.overrun=1");
    test_rtc_wait_until(fixture, 6);
    test_assert_events(fixture, "alarm a 5");
    test_forget(fixture);
}

static void test_false_indication(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "a", 50, "standby"));
    test_set(fixture, "fault.frame=0b:84:02:03:31:03:09:07:30:50:01");
    test_rtc_wait_until(fixture, 10);
    test_assert_events(fixture, "");
}

static void test_lost_confirmation_is_retried(TestFixture *fixture)
{
    g_autoptr(GRefString) name = g_ref_string_new("a");
    g_autoptr(GAsyncResult) result = NULL;

    test_rtc_start(fixture);
    tdad_rtc_edit_async(fixture->rtc,
                        &(TdadScheduleEdit){TDAD_EDIT_SET_ALARM, .alarm = {name, {TEST_T0 + 50}}},
                        test_store_result, &result);
    while (!tdad_schedule_next(tdad_schedule_store_get(tdad_rtc_get_store(fixture->rtc))))
        test_pass(fixture, 50);
    test_set(fixture, "fault.confirmation-lost=1");
    test_await(fixture, &result);
    g_assert_true(tdad_rtc_change_finish(fixture->rtc, result, NULL));
    test_assert_warned(fixture, "may not be armed");
    test_pass(fixture, 3 * TDAD_SEC);
    holds_alarm(fixture, 50);
    test_forget(fixture);
}

static void test_each_result_code(TestFixture *fixture)
{
    static const struct {
        const char *fault;
        TdadError code;
    } results[] = {
        {"fault.result=0x81", TDAD_ERROR_BAD_REQUEST}, {"fault.result=0x91", TDAD_ERROR_BAD_YEAR},
        {"fault.result=0x92", TDAD_ERROR_BAD_MONTH},   {"fault.result=0x93", TDAD_ERROR_BAD_DAY},
        {"fault.result=0x94", TDAD_ERROR_BAD_HOUR},    {"fault.result=0x95", TDAD_ERROR_BAD_MINUTE},
        {"fault.result=0x96", TDAD_ERROR_BAD_SECOND},
    };

    test_set(fixture, "rtc.time=unset");
    test_rtc_start(fixture);
    test_refused(test_rtc_set_alarm(fixture, "a", 5, "wake"), TDAD_ERROR_CLOCK_NOT_SET,
                 "tdactl clock set");
    test_refused(test_rtc_start_timer(fixture, 1, 5, false, "wake"), TDAD_ERROR_CLOCK_NOT_SET, "");
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++) {
        test_set(fixture, results[i].fault);
        test_refused(test_rtc_set_time(fixture, 0), results[i].code, "");
    }
    test_ok(test_rtc_set_time(fixture, 0));
    test_ok(test_rtc_set_alarm(fixture, "a", 5, "wake"));
}

static void test_out_of_range(TestFixture *fixture)
{
    g_autofree char *longest = g_strnfill(TDAD_ALARM_NAME_MAX, 'x');
    g_autofree char *too_long = g_strnfill(TDAD_ALARM_NAME_MAX + 1, 'x');
    const TdadError invalid = TDAD_ERROR_INVALID_ARGUMENT;

    test_rtc_start(fixture);
    test_refused(test_rtc_set_alarm(fixture, "", 5, "wake"), invalid, "name");
    test_refused(test_rtc_set_alarm(fixture, "two\nlines", 5, "wake"), invalid, "name");
    test_refused(test_rtc_set_alarm(fixture, too_long, 5, "wake"), invalid, "name");
    test_refused(test_rtc_set_alarm(fixture, "a", TDAD_RTC_TIME_MIN - TEST_T0 - 1, "wake"), invalid,
                 "time");
    test_refused(test_rtc_set_alarm(fixture, "a", TDAD_RTC_TIME_MAX - TEST_T0 + 1, "wake"), invalid,
                 "time");
    test_refused(test_rtc_set_time(fixture, TDAD_RTC_TIME_MAX - TEST_T0 + 1), invalid,
                 "2000 to 2099");
    test_ok(test_rtc_set_alarm(fixture, longest, TDAD_RTC_TIME_MAX - TEST_T0, "wake"));
    holds_alarm(fixture, TDAD_RTC_TIME_MAX - TEST_T0);
}

static void test_limit(TestFixture *fixture)
{
    g_autoptr(GString) file =
        g_string_new("{\"version\": 1, \"clockGuessed\": false, \"alarms\": [");

    for (int i = 0; i < TDAD_ALARMS_MAX; i++)
        g_string_append_printf(file,
                               "%s{\"name\": \"%d\", \"time\": 2000000000, \"action\": \"wake\"}",
                               i ? "," : "", i);
    test_file_write(fixture->folder, "hdmi0.clock.json",
                    g_string_append(file, "], \"timers\": []}")->str);
    test_rtc_start(fixture);
    test_refused(test_rtc_set_alarm(fixture, "more", 50, "wake"), TDAD_ERROR_LIMIT_EXCEEDED,
                 "10000");
    test_ok(test_rtc_set_alarm(fixture, "17", 50, "wake"));
    holds_alarm(fixture, 50);
}

static void test_edits_keep_their_order(TestFixture *fixture)
{
    g_autoptr(GRefString) name = g_ref_string_new("a");
    const TdadScheduleEdit edits[] = {
        {TDAD_EDIT_SET_ALARM, .alarm = {name, {TEST_T0 + 10}}},
        {TDAD_EDIT_CANCEL_ALARM, .alarm = {name}},
        {TDAD_EDIT_SET_ALARM, .alarm = {name, {TEST_T0 + 30}}},
        {TDAD_EDIT_SET_ALARM, .alarm = {name, {TEST_T0 + 20}}},
    };
    GAsyncResult *results[G_N_ELEMENTS(edits)] = {0};

    test_rtc_start(fixture);
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++)
        tdad_rtc_edit_async(fixture->rtc, &edits[i], test_store_result, &results[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++) {
        test_await(fixture, &results[i]);
        g_assert_true(tdad_rtc_change_finish(fixture->rtc, results[i], NULL));
        g_object_unref(results[i]);
    }
    holds_alarm(fixture, 20);
}

static void test_absent_chip(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "off", 10, "standby"));
    test_ok(test_rtc_set_alarm(fixture, "unwanted", 20, "wake"));
    test_set(fixture, "chip.present=no");
    test_rtc_wait_until(fixture, 9);
    test_refused(test_rtc_set_alarm(fixture, "b", 30, "wake"), TDAD_ERROR_UNREACHABLE, "");
    test_ok(test_rtc_cancel_alarm(fixture, "unwanted"));
    test_rtc_wait_until(fixture, 10);
    test_set(fixture, "chip.present=yes");
    test_rtc_wait_until(fixture, 25);
    test_assert_events(fixture, "alarm off 10 late");
    test_assert_setting(fixture, "rtc.alarm", "off");
    test_forget(fixture);
}

/*
 * Whenever the service stops during an edit, the edit is either confirmed and kept, or refused and
 * dropped.
 */
static void test_stop_with_a_pending_edit(TestFixture *fixture)
{
    g_autoptr(GRefString) name = g_ref_string_new("a");
    unsigned confirmed = 0;

    for (unsigned turns = 0; confirmed < 3; turns++) {
        const int64_t time = TEST_T0 + 1000 + turns;
        g_autoptr(GAsyncResult) result = NULL;
        bool success;

        test_rtc_start(fixture);
        tdad_rtc_edit_async(fixture->rtc,
                            &(TdadScheduleEdit){TDAD_EDIT_SET_ALARM, .alarm = {name, {time}}},
                            test_store_result, &result);
        for (unsigned i = 0; i < turns; i++) {
            tdad_clock_jump(fixture->clock, 100);
            g_main_context_iteration(NULL, FALSE);
            g_usleep(200);
        }
        tdad_standby_close(fixture->standby);
        tdad_rtc_close(fixture->rtc);
        test_await(fixture, &result);
        success = tdad_rtc_change_finish(fixture->rtc, result, NULL);
        g_clear_object(&result);
        test_fixture_stop(fixture);
        test_rtc_start(fixture);
        g_assert_cmpint(
            tdad_schedule_next(tdad_schedule_store_get(tdad_rtc_get_store(fixture->rtc))) == time,
            ==, success);
        test_fixture_stop(fixture);
        confirmed += success;
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_rtc_add("/alarms/requests-have-the-data-sheets-bytes",
                 test_requests_have_the_data_sheets_bytes);
    test_rtc_add("/alarms/many-share-the-chips-single-alarm", test_many_share_the_one);
    test_rtc_add("/alarms/alarms-in-adjacent-seconds-all-fire", test_same_and_next_second);
    test_rtc_add("/alarms/one-in-the-past-is-late-and-does-nothing",
                 test_past_is_late_and_does_nothing);
    test_rtc_add("/alarms/those-that-the-clock-skips-are-late", test_clock_forward_skips_late);
    test_rtc_add("/alarms/clock-set-back-repeats-nothing", test_clock_back_repeats_nothing);
    test_rtc_add("/alarms/external-rtc-change-does-not-start-standby",
                 test_foreign_clock_change_is_no_reason_to_sleep);
    test_rtc_add("/alarms/due-while-the-daemon-is-down-is-late-once",
                 test_due_while_down_is_late_once);
    test_rtc_add("/alarms/fires-though-its-indication-is-lost", test_lost_indication);
    test_rtc_add("/alarms/false-indication-fires-nothing", test_false_indication);
    test_rtc_add("/alarms/arming-is-tried-again", test_lost_confirmation_is_retried);
    test_rtc_add("/alarms/each-result-code-has-its-own-error", test_each_result_code);
    test_rtc_add_once("/alarms/out-of-range-is-refused-by-name", test_out_of_range);
    test_rtc_add_once("/alarms/limit-refuses-only-new-names", test_limit);
    test_rtc_add("/alarms/edits-keep-their-order", test_edits_keep_their_order);
    test_rtc_add("/alarms/due-while-the-chip-is-unreachable-is-late", test_absent_chip);
    test_rtc_add_once("/alarms/stop-keeps-exactly-what-was-confirmed",
                      test_stop_with_a_pending_edit);
    return g_test_run();
}
