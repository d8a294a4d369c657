/* Acting on the box, and checking what it has done. */
#include "support/box.h"

#include "support/files.h"

#define SETTLE (1500 * TDAD_MSEC)
#define INFRARED_REPEAT (114 * TDAD_MSEC)

void test_box_set(TestBox *box, const char *assignments)
{
    test_bench_set(box->bench, assignments);
}

void test_box_has(TestBox *box, const char *name, const char *format, ...)
{
    g_autofree char *value = NULL;
    va_list arguments;

    va_start(arguments, format);
    value = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    test_bench_has(box->bench, name, value);
}

int64_t test_box_now(TestBox *box)
{
    g_autofree char *text = sim_board_get(box->bench->board, "rtc.time", NULL);

    return g_ascii_strtoll(text, NULL, 10) - TEST_T0;
}

void test_box_wait(TestBox *box, int64_t duration)
{
    test_clock_advance(box->bench->clock, duration);
}

/* It ends early in that second, but late enough for what the second sets off to be over. */
void test_box_wait_until(TestBox *box, int64_t seconds)
{
    g_assert_cmpint(test_box_now(box), <, seconds);
    test_box_wait(box, (seconds - test_box_now(box) - 1) * TDAD_SEC);
    while (test_box_now(box) < seconds)
        test_box_wait(box, 10 * TDAD_MSEC);
    test_box_wait(box, 50 * TDAD_MSEC);
}

void test_box_await(TestBox *box, GAsyncResult **slot)
{
    test_clock_await(box->bench->clock, slot);
}

static GError *await_change(TestBox *box, GAsyncResult **slot)
{
    GError *error = NULL;

    test_box_await(box, slot);
    tdad_rtc_change_finish(box->rtc, *slot, &error);
    return error;
}

static GError *await_standby(TestBox *box, GAsyncResult **slot)
{
    GError *error = NULL;

    test_box_await(box, slot);
    tdad_standby_finish(box->standby, *slot, &error);
    return error;
}

GError *test_box_edit(TestBox *box, const TdadScheduleEdit *edit)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_rtc_edit_async(box->rtc, edit, test_store_result, &result);
    return await_change(box, &result);
}

GError *test_box_alarm(TestBox *box, const char *name, int64_t seconds, const char *action)
{
    g_autoptr(GRefString) own = g_ref_string_new(name);
    TdadScheduleEdit edit = {TDAD_EDIT_SET_ALARM, .alarm = {own, {TEST_T0 + seconds}}};

    g_assert_true(tdad_rtc_action_parse(action, &edit.alarm.due.action, NULL));
    return test_box_edit(box, &edit);
}

GError *test_box_cancel(TestBox *box, const char *name)
{
    g_autoptr(GRefString) own = g_ref_string_new(name);

    return test_box_edit(box, &(TdadScheduleEdit){TDAD_EDIT_CANCEL_ALARM, .alarm = {own}});
}

GError *test_box_timer(TestBox *box, uint8_t timer, uint32_t seconds, bool periodic,
                       const char *action)
{
    TdadScheduleEdit edit = {TDAD_EDIT_START_TIMER, .timer_number = timer, {seconds, periodic}};

    g_assert_true(tdad_rtc_action_parse(action, &edit.timer.due.action, NULL));
    return test_box_edit(box, &edit);
}

GError *test_box_set_time(TestBox *box, int64_t seconds)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_rtc_set_time_async(box->rtc, TEST_T0 + seconds, test_store_result, &result);
    return await_change(box, &result);
}

GError *test_box_enter(TestBox *box)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_standby_enter_async(box->standby, test_store_result, &result);
    return await_standby(box, &result);
}

GError *test_box_leave(TestBox *box)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_standby_leave_async(box->standby, test_store_result, &result);
    return await_standby(box, &result);
}

GError *test_box_triggers(TestBox *box, const char *wake, const char *standby)
{
    g_auto(GStrv) wake_names = wake ? g_strsplit(wake, " ", 0) : NULL;
    g_auto(GStrv) standby_names = standby ? g_strsplit(standby, " ", 0) : NULL;
    g_autoptr(GAsyncResult) result = NULL;

    tdad_standby_set_triggers_async(box->standby, (const char *const *)wake_names,
                                    (const char *const *)standby_names, test_store_result, &result);
    return await_standby(box, &result);
}

void test_ok(GError *error)
{
    g_assert_no_error(error);
}

void test_refused(GError *error, TdadError code, const char *words)
{
    g_assert_error(error, TDAD_ERROR, (int)code);
    if (!strstr(error->message, words))
        g_error("\"%s\" lacks \"%s\"", error->message, words);
    g_error_free(error);
}

void test_box_saw(TestBox *box, const char *events)
{
    g_assert_cmpstr(box->events->str, ==, events);
    g_string_truncate(box->events, 0);
}

void test_box_settles(TestBox *box, const char *events)
{
    TdadStandbyState *state = tdad_standby_get_state(box->standby);

    test_box_wait(box, SETTLE);
    test_box_saw(box, events);
    test_box_has(box, "chip.standby", "%s", tdad_standby_state_is_in_standby(state) ? "yes" : "no");
}

void test_box_fall_asleep(TestBox *box)
{
    test_ok(test_box_enter(box));
    test_box_saw(box, "asleep request");
}

void test_box_warned(TestBox *box, const char *words)
{
    const unsigned before = box->warnings->len;

    for (unsigned i = before; i-- > 0;)
        if (strstr(box->warnings->pdata[i], words))
            g_ptr_array_remove_index(box->warnings, i);
    if (box->warnings->len == before)
        g_error("no warning has \"%s\"", words);
}

void test_box_forget(TestBox *box)
{
    g_string_truncate(box->events, 0);
    g_ptr_array_set_size(box->warnings, 0);
    sim_log_clear(sim_board_get_i2c_log(box->bench->board));
}

void test_box_sent(TestBox *box, const char *selector, const char *requests)
{
    g_autofree char *pattern = g_strdup_printf("??:%s:*", selector);
    g_autofree char *sent = test_board_take_requests(box->bench->board, pattern);

    g_assert_cmpstr(sent, ==, requests);
}

void test_box_infrared(TestBox *box, SimInfraredFrame frame, unsigned frames)
{
    for (unsigned i = 0; i < frames; i++) {
        sim_chip_receive_infrared(box->bench->chip, &frame);
        test_box_wait(box, INFRARED_REPEAT);
    }
}

void test_box_key(TestBox *box, uint8_t key)
{
    sim_chip_set_key(box->bench->chip, key, true);
    test_box_wait(box, 100 * TDAD_MSEC);
    sim_chip_set_key(box->bench->chip, key, false);
    test_box_wait(box, 100 * TDAD_MSEC);
}

char *test_box_read(TestBox *box, const char *name)
{
    g_autofree char *path = g_build_filename(box->folder, name, NULL);
    char *text = NULL;

    g_file_get_contents(path, &text, NULL, NULL);
    return text;
}

void test_box_write(TestBox *box, const char *name, const char *text)
{
    test_file_write(box->folder, name, text);
}
