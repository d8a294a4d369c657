/* Alarms: how they share the chip's one, and what restarts, clock changes and faults do to them. */
#include "support/box.h"

#define READ "0a:04:00:00:00:00:00:00:00:00"

static void holds_alarm(TestBox *box, int64_t seconds)
{
    test_box_has(box, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + seconds);
}

/* Table 27: count, selector, type, flags, and the date in BCD. */
static void test_requests_have_the_data_sheets_bytes(TestBox *box)
{
    test_box_start(box);
    test_box_sent(box, "04",
                  READ " " READ " 0a:04:02:00:00:00:00:00:00:00 0a:04:03:00:00:00:00:00:00:00 "
                       "0a:04:04:00:00:00:00:00:00:00");
    test_ok(test_box_alarm(box, "a", 1956527998 - TEST_T0, "wake"));
    test_box_sent(box, "04", READ " " READ " 0a:04:02:01:31:12:31:23:59:58");
    test_ok(test_box_cancel(box, "a"));
    test_box_sent(box, "04", READ " " READ " 0a:04:02:00:00:00:00:00:00:00");
    test_ok(test_box_set_time(box, 1961670896 - TEST_T0));
    test_box_sent(box, "04",
                  READ " 0a:04:01:00:32:02:29:12:34:56 " READ " 0a:04:02:00:00:00:00:00:00:00 "
                       "0a:04:03:00:00:00:00:00:00:00 0a:04:04:00:00:00:00:00:00:00 " READ);
}

static void test_many_share_the_one(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "third", 30, "wake"));
    test_ok(test_box_alarm(box, "first", 10, "wake"));
    test_ok(test_box_alarm(box, "second", 20, "wake"));
    holds_alarm(box, 10);
    test_box_wait_until(box, 9);
    test_box_saw(box, "");
    test_box_wait_until(box, 10);
    test_box_saw(box, "alarm first 10");
    holds_alarm(box, 20);
    test_ok(test_box_alarm(box, "second", 40, "wake"));
    holds_alarm(box, 30);
    test_ok(test_box_cancel(box, "third"));
    test_refused(test_box_cancel(box, "third"), TDAD_ERROR_NOT_FOUND, "third");
    test_box_wait_until(box, 50);
    test_box_saw(box, "alarm second 40");
    test_box_has(box, "rtc.alarm", "off");
}

static void test_same_and_next_second(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "b", 5, "wake"));
    test_ok(test_box_alarm(box, "c", 6, "wake"));
    test_ok(test_box_alarm(box, "a", 5, "wake"));
    test_box_wait_until(box, 5);
    test_box_saw(box, "alarm a 5; alarm b 5");
    test_box_wait_until(box, 6);
    test_box_saw(box, "alarm c 6");
}

static void test_past_is_late_and_does_nothing(TestBox *box)
{
    test_box_start(box);
    test_box_wait_until(box, 20);
    test_ok(test_box_alarm(box, "old", -100, "wake"));
    test_ok(test_box_alarm(box, "recent", 19, "standby"));
    test_ok(test_box_alarm(box, "now", 20, "standby"));
    test_box_wait(box, 10 * TDAD_SEC);
    test_box_saw(box, "alarm old -100 late; alarm recent 19 late; alarm now 20 late");
    test_box_has(box, "chip.standby", "no");
}

static void test_clock_forward_skips_late(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "skipped", 100, "wake"));
    test_ok(test_box_alarm(box, "landed", 200, "standby"));
    test_ok(test_box_alarm(box, "ahead", 205, "wake"));
    test_ok(test_box_set_time(box, 200));
    test_box_saw(box, "alarm skipped 100 late; alarm landed 200 late");
    test_box_wait_until(box, 205);
    test_box_saw(box, "alarm ahead 205");
    test_box_has(box, "chip.standby", "no");
}

static void test_clock_back_repeats_nothing(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "done", 5, "wake"));
    test_ok(test_box_alarm(box, "ahead", 10, "wake"));
    test_box_wait_until(box, 7);
    test_box_saw(box, "alarm done 5");
    test_ok(test_box_set_time(box, -20));
    test_box_wait_until(box, 9);
    test_box_saw(box, "");
    test_box_wait_until(box, 10);
    test_box_saw(box, "alarm ahead 10");
}

static void test_foreign_clock_change_is_no_reason_to_sleep(TestBox *box)
{
    g_autofree char *jump = g_strdup_printf("rtc.time=%" G_GINT64_FORMAT, TEST_T0 + 999);

    test_box_start(box);
    test_ok(test_box_alarm(box, "off", 1000, "standby"));
    test_ok(test_box_alarm(box, "look", 2, "standby"));
    test_box_set(box, jump);
    test_box_wait(box, 10 * TDAD_SEC);
    test_box_saw(box, "alarm look 2 late; alarm off 1000 late");
}

static void test_due_while_down_is_late_once(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "missed", 10, "wake"));
    test_ok(test_box_alarm(box, "off", 20, "standby"));
    test_ok(test_box_alarm(box, "ahead", 60, "wake"));
    test_box_stop(box);
    holds_alarm(box, 10);
    test_box_wait_until(box, 20);
    test_box_start(box);
    test_box_saw(box, "alarm missed 10 late; alarm off 20 late");
    holds_alarm(box, 60);
    test_box_stop(box);
    test_box_start(box);
    test_box_wait_until(box, 60);
    test_box_saw(box, "alarm ahead 60");
    test_box_has(box, "chip.standby", "no");
}

static void test_lost_indication(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "a", 5, "wake"));
    test_box_set(box, "fault.overrun=1");
    test_box_wait_until(box, 6);
    test_box_saw(box, "alarm a 5");
    test_box_forget(box);
}

static void test_false_indication(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "a", 50, "standby"));
    test_box_set(box, "fault.frame=0b:84:02:03:31:03:09:07:30:50:01");
    test_box_wait_until(box, 10);
    test_box_saw(box, "");
}

static void test_lost_confirmation_is_retried(TestBox *box)
{
    g_autoptr(GRefString) name = g_ref_string_new("a");
    g_autoptr(GAsyncResult) result = NULL;

    test_box_start(box);
    tdad_rtc_edit_async(box->rtc,
                        &(TdadScheduleEdit){TDAD_EDIT_SET_ALARM, .alarm = {name, {TEST_T0 + 50}}},
                        test_store_result, &result);
    while (!tdad_schedule_next(tdad_schedule_store_get(tdad_rtc_get_store(box->rtc))))
        test_box_wait(box, 50);
    test_box_set(box, "fault.confirmation-lost=1");
    test_box_await(box, &result);
    g_assert_true(tdad_rtc_change_finish(box->rtc, result, NULL));
    test_box_warned(box, "may not be armed");
    test_box_wait(box, 3 * TDAD_SEC);
    holds_alarm(box, 50);
    test_box_forget(box);
}

static void test_each_result_code(TestBox *box)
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

    test_box_set(box, "rtc.time=unset");
    test_box_start(box);
    test_refused(test_box_alarm(box, "a", 5, "wake"), TDAD_ERROR_CLOCK_NOT_SET, "tdactl clock set");
    test_refused(test_box_timer(box, 1, 5, false, "wake"), TDAD_ERROR_CLOCK_NOT_SET, "");
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++) {
        test_box_set(box, results[i].fault);
        test_refused(test_box_set_time(box, 0), results[i].code, "");
    }
    test_ok(test_box_set_time(box, 0));
    test_ok(test_box_alarm(box, "a", 5, "wake"));
}

static void test_out_of_range(TestBox *box)
{
    g_autofree char *longest = g_strnfill(TDAD_ALARM_NAME_MAX, 'x');
    g_autofree char *too_long = g_strnfill(TDAD_ALARM_NAME_MAX + 1, 'x');
    const TdadError invalid = TDAD_ERROR_INVALID_ARGUMENT;

    test_box_start(box);
    test_refused(test_box_alarm(box, "", 5, "wake"), invalid, "name");
    test_refused(test_box_alarm(box, "two\nlines", 5, "wake"), invalid, "name");
    test_refused(test_box_alarm(box, too_long, 5, "wake"), invalid, "name");
    test_refused(test_box_alarm(box, "a", TDAD_RTC_TIME_MIN - TEST_T0 - 1, "wake"), invalid,
                 "time");
    test_refused(test_box_alarm(box, "a", TDAD_RTC_TIME_MAX - TEST_T0 + 1, "wake"), invalid,
                 "time");
    test_refused(test_box_set_time(box, TDAD_RTC_TIME_MAX - TEST_T0 + 1), invalid, "2000 to 2099");
    test_ok(test_box_alarm(box, longest, TDAD_RTC_TIME_MAX - TEST_T0, "wake"));
    holds_alarm(box, TDAD_RTC_TIME_MAX - TEST_T0);
}

static void test_limit(TestBox *box)
{
    g_autoptr(GString) file =
        g_string_new("{\"version\": 1, \"clockGuessed\": false, \"alarms\": [");

    for (int i = 0; i < TDAD_ALARMS_MAX; i++)
        g_string_append_printf(file,
                               "%s{\"name\": \"%d\", \"time\": 2000000000, \"action\": \"wake\"}",
                               i ? "," : "", i);
    test_box_write(box, "hdmi0.clock.json", g_string_append(file, "], \"timers\": []}")->str);
    test_box_start(box);
    test_refused(test_box_alarm(box, "more", 50, "wake"), TDAD_ERROR_LIMIT_EXCEEDED, "10000");
    test_ok(test_box_alarm(box, "17", 50, "wake"));
    holds_alarm(box, 50);
}

static void test_edits_keep_their_order(TestBox *box)
{
    g_autoptr(GRefString) name = g_ref_string_new("a");
    const TdadScheduleEdit edits[] = {
        {TDAD_EDIT_SET_ALARM, .alarm = {name, {TEST_T0 + 10}}},
        {TDAD_EDIT_CANCEL_ALARM, .alarm = {name}},
        {TDAD_EDIT_SET_ALARM, .alarm = {name, {TEST_T0 + 30}}},
        {TDAD_EDIT_SET_ALARM, .alarm = {name, {TEST_T0 + 20}}},
    };
    GAsyncResult *results[G_N_ELEMENTS(edits)] = {0};

    test_box_start(box);
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++)
        tdad_rtc_edit_async(box->rtc, &edits[i], test_store_result, &results[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++) {
        test_box_await(box, &results[i]);
        g_assert_true(tdad_rtc_change_finish(box->rtc, results[i], NULL));
        g_object_unref(results[i]);
    }
    holds_alarm(box, 20);
}

static void test_absent_chip(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "off", 10, "standby"));
    test_ok(test_box_alarm(box, "unwanted", 20, "wake"));
    test_box_set(box, "chip.present=no");
    test_box_wait_until(box, 9);
    test_refused(test_box_alarm(box, "b", 30, "wake"), TDAD_ERROR_UNREACHABLE, "");
    test_ok(test_box_cancel(box, "unwanted"));
    test_box_wait_until(box, 10);
    test_box_set(box, "chip.present=yes");
    test_box_wait_until(box, 25);
    test_box_saw(box, "alarm off 10 late");
    test_box_has(box, "rtc.alarm", "off");
    test_box_forget(box);
}

/* An edit is either confirmed and kept, or refused and gone, wherever the stop catches it. */
static void test_stop_with_an_edit_out(TestBox *box)
{
    g_autoptr(GRefString) name = g_ref_string_new("a");
    unsigned confirmed = 0;

    for (unsigned turns = 0; confirmed < 3; turns++) {
        const int64_t time = TEST_T0 + 1000 + turns;
        g_autoptr(GAsyncResult) result = NULL;
        bool success;

        test_box_start(box);
        tdad_rtc_edit_async(box->rtc,
                            &(TdadScheduleEdit){TDAD_EDIT_SET_ALARM, .alarm = {name, {time}}},
                            test_store_result, &result);
        for (unsigned i = 0; i < turns; i++) {
            tdad_clock_jump(box->bench->clock, 100);
            g_main_context_iteration(NULL, FALSE);
            g_usleep(200);
        }
        tdad_standby_close(box->standby);
        tdad_rtc_close(box->rtc);
        test_box_await(box, &result);
        success = tdad_rtc_change_finish(box->rtc, result, NULL);
        g_clear_object(&result);
        test_box_stop(box);
        test_box_start(box);
        g_assert_cmpint(tdad_schedule_next(tdad_schedule_store_get(tdad_rtc_get_store(box->rtc))) ==
                            time,
                        ==, success);
        test_box_stop(box);
        confirmed += success;
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_box_add("/alarms/requests-have-the-data-sheets-bytes",
                 test_requests_have_the_data_sheets_bytes);
    test_box_add("/alarms/many-share-the-chips-one", test_many_share_the_one);
    test_box_add("/alarms/those-of-one-second-and-the-next-all-fire", test_same_and_next_second);
    test_box_add("/alarms/one-in-the-past-is-late-and-does-nothing",
                 test_past_is_late_and_does_nothing);
    test_box_add("/alarms/those-that-the-clock-skips-are-late", test_clock_forward_skips_late);
    test_box_add("/alarms/clock-set-back-repeats-nothing", test_clock_back_repeats_nothing);
    test_box_add("/alarms/clock-changed-by-another-hand-is-no-reason-to-sleep",
                 test_foreign_clock_change_is_no_reason_to_sleep);
    test_box_add("/alarms/due-while-the-daemon-is-down-is-late-once",
                 test_due_while_down_is_late_once);
    test_box_add("/alarms/fires-though-its-indication-is-lost", test_lost_indication);
    test_box_add("/alarms/false-indication-fires-nothing", test_false_indication);
    test_box_add("/alarms/arming-is-tried-again", test_lost_confirmation_is_retried);
    test_box_add("/alarms/each-result-code-has-its-own-error", test_each_result_code);
    test_box_add_once("/alarms/out-of-range-is-refused-by-name", test_out_of_range);
    test_box_add_once("/alarms/limit-refuses-only-new-names", test_limit);
    test_box_add("/alarms/edits-keep-their-order", test_edits_keep_their_order);
    test_box_add("/alarms/due-while-the-chip-is-away-is-late", test_absent_chip);
    test_box_add_once("/alarms/stop-keeps-exactly-what-was-confirmed", test_stop_with_an_edit_out);
    return g_test_run();
}
