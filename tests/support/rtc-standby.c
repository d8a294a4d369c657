/* Registers tests of the RTC and Standby services, and calls those services for them. */
#include "support/rtc-standby.h"

#include "support/files.h"

#define STANDBY_POLL_WAIT (1500 * TDAD_MSEC)

/* Where the data sheet can be read in two ways, these settings choose the less likely one. */
#define OTHER_READINGS                                                                             \
    "chip.wake-reported=yes chip.standby-reported=yes chip.reset-keeps-clock=yes "                 \
    "chip.standby-acknowledges=no rtc.set-restarts-second=yes rtc.timers-count-down=yes"

typedef struct {
    TestFixtureFunc test;
    const char *readings;
} Case;

/* GLib lets a process set its log writer only once, so the writer finds the fixture here. */
static TestFixture *current_fixture;

static GLogWriterOutput keep_warning(GLogLevelFlags level, const GLogField *fields, gsize count,
                                     gpointer unused)
{
    if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL) || !current_fixture)
        return g_log_writer_default(level, fields, count, NULL);
    if (level & G_LOG_LEVEL_WARNING)
        g_ptr_array_add(current_fixture->warnings,
                        g_log_writer_format_fields(level, fields, count, FALSE));
    return G_LOG_WRITER_HANDLED;
}

static void run_case(gconstpointer data)
{
    const Case *test_case = data;
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_STANDBY,
                     .settings = "InterruptLine=INT", .simulation = test_case->readings,
                     .stopped = true);

    current_fixture = fixture;
    test_set(fixture, "chip.standby=no rtc.time=now i2c.log-limit=100000");
    test_case->test(fixture);
    if (fixture->chip)
        test_fixture_stop(fixture);
    current_fixture = NULL;
}

static void add_case(const char *path, TestFixtureFunc test, const char *readings)
{
    static gsize logging;

    if (g_once_init_enter(&logging)) {
        test_allow_warnings();
        g_log_set_writer_func(keep_warning, NULL, NULL);
        g_once_init_leave(&logging, 1);
    }
    g_test_add_data_func_full(path, g_memdup2(&(Case){test, readings}, sizeof(Case)), run_case,
                              g_free);
}

void test_rtc_add_once(const char *path, TestFixtureFunc test)
{
    add_case(path, test, NULL);
}

void test_rtc_add(const char *path, TestFixtureFunc test)
{
    g_autofree char *other = g_strconcat(path, "-on-the-other-readings", NULL);

    test_rtc_add_once(path, test);
    add_case(other, test, OTHER_READINGS);
}

void test_rtc_start(TestFixture *fixture)
{
    test_fixture_start(fixture);
    for (unsigned i = 0; tdad_chip_get_state(fixture->chip) != TDAD_STATE_READY; i++) {
        g_assert_cmpuint(i, <, 3000);
        test_pass(fixture, 10 * TDAD_MSEC);
    }
    test_pass(fixture, 50 * TDAD_MSEC);
}

int64_t test_rtc_now(TestFixture *fixture)
{
    g_autofree char *text = sim_board_get(fixture->board, "rtc.time", NULL);

    return g_ascii_strtoll(text, NULL, 10) - TEST_T0;
}

void test_rtc_wait_until(TestFixture *fixture, int64_t seconds)
{
    g_assert_cmpint(test_rtc_now(fixture), <, seconds);
    test_pass(fixture, (seconds - test_rtc_now(fixture) - 1) * TDAD_SEC);
    while (test_rtc_now(fixture) < seconds)
        test_pass(fixture, 10 * TDAD_MSEC);
    test_pass(fixture, 50 * TDAD_MSEC);
}

static GError *await_change(TestFixture *fixture, GAsyncResult **slot)
{
    GError *error = NULL;

    test_await(fixture, slot);
    tdad_rtc_change_finish(fixture->rtc, *slot, &error);
    return error;
}

static GError *await_standby(TestFixture *fixture, GAsyncResult **slot)
{
    GError *error = NULL;

    test_await(fixture, slot);
    tdad_standby_finish(fixture->standby, *slot, &error);
    return error;
}

GError *test_rtc_edit(TestFixture *fixture, const TdadScheduleEdit *edit)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_rtc_edit_async(fixture->rtc, edit, test_store_result, &result);
    return await_change(fixture, &result);
}

GError *test_rtc_set_alarm(TestFixture *fixture, const char *name, int64_t seconds,
                           const char *action)
{
    g_autoptr(GRefString) own = g_ref_string_new(name);
    TdadScheduleEdit edit = {TDAD_EDIT_SET_ALARM, .alarm = {own, {TEST_T0 + seconds}}};

    g_assert_true(tdad_rtc_action_parse(action, &edit.alarm.due.action, NULL));
    return test_rtc_edit(fixture, &edit);
}

GError *test_rtc_cancel_alarm(TestFixture *fixture, const char *name)
{
    g_autoptr(GRefString) own = g_ref_string_new(name);

    return test_rtc_edit(fixture, &(TdadScheduleEdit){TDAD_EDIT_CANCEL_ALARM, .alarm = {own}});
}

GError *test_rtc_start_timer(TestFixture *fixture, uint8_t timer, uint32_t seconds, bool periodic,
                             const char *action)
{
    TdadScheduleEdit edit = {TDAD_EDIT_START_TIMER, .timer_number = timer, {seconds, periodic}};

    g_assert_true(tdad_rtc_action_parse(action, &edit.timer.due.action, NULL));
    return test_rtc_edit(fixture, &edit);
}

GError *test_rtc_set_time(TestFixture *fixture, int64_t seconds)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_rtc_set_time_async(fixture->rtc, TEST_T0 + seconds, test_store_result, &result);
    return await_change(fixture, &result);
}

GError *test_standby_enter(TestFixture *fixture)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_standby_enter_async(fixture->standby, test_store_result, &result);
    return await_standby(fixture, &result);
}

GError *test_standby_leave(TestFixture *fixture)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_standby_leave_async(fixture->standby, test_store_result, &result);
    return await_standby(fixture, &result);
}

GError *test_standby_set_triggers(TestFixture *fixture, const char *wake, const char *standby)
{
    g_auto(GStrv) wake_names = wake ? g_strsplit(wake, " ", 0) : NULL;
    g_auto(GStrv) standby_names = standby ? g_strsplit(standby, " ", 0) : NULL;
    g_autoptr(GAsyncResult) result = NULL;

    tdad_standby_set_triggers_async(fixture->standby, (const char *const *)wake_names,
                                    (const char *const *)standby_names, test_store_result, &result);
    return await_standby(fixture, &result);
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

void test_standby_settles(TestFixture *fixture, const char *events)
{
    TdadStandbyState *state = tdad_standby_get_state(fixture->standby);

    test_pass(fixture, STANDBY_POLL_WAIT);
    test_assert_events(fixture, events);
    test_assert_setting(fixture, "chip.standby", "%s",
                        tdad_standby_state_is_in_standby(state) ? "yes" : "no");
}

void test_standby_fall_asleep(TestFixture *fixture)
{
    test_ok(test_standby_enter(fixture));
    test_assert_events(fixture, "asleep request");
}

void test_assert_warned(TestFixture *fixture, const char *words)
{
    const unsigned before = fixture->warnings->len;

    for (unsigned i = before; i-- > 0;)
        if (strstr(fixture->warnings->pdata[i], words))
            g_ptr_array_remove_index(fixture->warnings, i);
    if (fixture->warnings->len == before)
        g_error("no warning has \"%s\"", words);
}

void test_assert_service_requests(TestFixture *fixture, const char *selector, const char *requests)
{
    g_autofree char *pattern = g_strdup_printf("??:%s:*", selector);
    g_autofree char *sent = test_board_take_requests(fixture->board, pattern);

    g_assert_cmpstr(sent, ==, requests);
}

char *test_read_state_file(TestFixture *fixture, const char *name)
{
    g_autofree char *path = g_build_filename(fixture->folder, name, NULL);
    char *text = NULL;

    g_file_get_contents(path, &text, NULL, NULL);
    return text;
}
