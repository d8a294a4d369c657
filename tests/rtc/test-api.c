/* Tests org.tdad.Clock1 on the real daemon, including alarms that must survive SIGKILL. */
#include <signal.h>

#include "support/daemon.h"
#include "support/loop.h"

/* 2031-03-09 07:30:00 UTC. */
#define T0 "1930807800"

static TestDaemon *start_at_t0(void)
{
    TestDaemon *daemon = test_daemon_start("tda9951", NULL);

    test_do(daemon, "Clock1.SetTime", T0);
    return daemon;
}

static int64_t get_time(TestDaemon *daemon)
{
    g_autoptr(GVariant) results = test_call(daemon, "Clock1.GetTime", "");
    gint64 time;

    g_variant_get(results, "(x)", &time);
    return time;
}

static void test_tda9950_has_neither(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_fails(daemon, "Clock1.GetTime", "", TDAD_ERROR_NOT_SUPPORTED, NULL);
    test_fails(daemon, "Standby1.Enter", "", TDAD_ERROR_NOT_SUPPORTED, NULL);
}

static void test_set_and_read(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);

    test_fails(daemon, "Clock1.GetTime", "", TDAD_ERROR_CLOCK_NOT_SET, "tdactl clock set");
    test_wait_property(daemon, "Clock1.TimeSource", "'unset'");
    test_fails(daemon, "Clock1.SetTime", "946684799", TDAD_ERROR_INVALID_ARGUMENT, "2000 to 2099");
    test_do(daemon, "Clock1.SetTime", T0);
    test_expect(daemon, "Clock1.TimeSource='client'");
    test_expect(daemon, "Clock1.TimeChanged 19308078??");
    test_advance(daemon, 1000 * TDAD_SEC);
    g_assert_cmpint((get_time(daemon) - 1930807800) / 100, ==, 10);
}

static void test_following_is_asked_for(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "FollowSystemClock=always");

    g_assert_cmpint(llabs(get_time(daemon) - g_get_real_time() / TDAD_SEC), <, 60);
    test_wait_property(daemon, "Clock1.TimeSource", "'system'");
}

static void test_alarms(void)
{
    g_autoptr(TestDaemon) daemon = start_at_t0();
    g_autoptr(TdadClient) other = test_daemon_connect(daemon);
    g_autoptr(GVariant) results =
        tdad_client_call(other, "hdmi0", "Clock1.SetAlarm",
                         g_variant_new_parsed("('a', @x 1930808400, 'wake')"), NULL);

    g_assert_nonnull(results);
    g_clear_object(&other);
    test_do(daemon, "Clock1.SetAlarm", "'b', 1930809000, 'standby'");
    test_expect(daemon, "Clock1.NextWake=1930808400");
    test_returns(daemon, "Clock1.ListAlarms", "",
                 "[{'name': 'a', 'time': 1930808400, 'action': 'wake'}, "
                 "{'name': 'b', 'time': 1930809000, 'action': 'standby'}]");
    test_fails(daemon, "Clock1.SetAlarm", "'c', 1930809000, 'reboot'", TDAD_ERROR_INVALID_ARGUMENT,
               "wake or standby");
    test_do(daemon, "Clock1.CancelAlarm", "'b'");
    test_fails(daemon, "Clock1.CancelAlarm", "'b'", TDAD_ERROR_NOT_FOUND, NULL);
    test_advance(daemon, 601 * TDAD_SEC);
    test_expect(daemon, "Clock1.AlarmFired 'a', 1930808400, false");
    test_do(daemon, "Clock1.SetAlarm", "'old', " T0 ", 'wake'");
    test_expect(daemon, "Clock1.AlarmFired 'old', " T0 ", true");
    test_wait_property(daemon, "Clock1.RecentAlarms", "*'a'*'late': false*'old'*'late': true*");
}

static void test_timers(void)
{
    g_autoptr(TestDaemon) daemon = start_at_t0();
    g_autoptr(GVariant) timers = NULL;
    g_autofree char *text = NULL;

    test_fails(daemon, "Clock1.StartTimer", "3, 5, false, 'wake'", TDAD_ERROR_INVALID_ARGUMENT,
               "timer 3");
    test_fails(daemon, "Clock1.StopTimer", "0", TDAD_ERROR_INVALID_ARGUMENT, "timer 0");
    test_do(daemon, "Clock1.StartTimer", "1, 500, false, 'wake'");
    test_do(daemon, "Clock1.StartTimer", "2, 200, true, 'wake'");
    test_advance(daemon, 650 * TDAD_SEC);
    g_assert_cmpuint(test_count_events(daemon, "Clock1.TimerFired 1"), ==, 1);
    g_assert_cmpuint(test_count_events(daemon, "Clock1.TimerFired 2"), ==, 3);
    timers = test_call(daemon, "Clock1.ListTimers", "");
    text = test_print(timers);
    g_assert_true(g_pattern_match_simple(
        "[{'timer': 2, 'seconds': 200, 'periodic': true, 'time': 19308086??, 'action': 'wake'}]",
        text));
    test_do(daemon, "Clock1.StopTimer", "2");
    test_returns(daemon, "Clock1.ListTimers", "", "[]");
}

static void test_late_after_a_restart(void)
{
    g_autoptr(TestDaemon) daemon = start_at_t0();

    test_do(daemon, "Clock1.SetAlarm", "'off', 1930809000, 'standby'");
    test_daemon_stop(daemon, SIGKILL);
    test_daemon_configure(daemon, "Simulate=rtc.time=1930809000");
    test_daemon_launch(daemon);
    test_wait_property(daemon, "Clock1.RecentAlarms", "*'off'*'late': true*");
    test_advance(daemon, 30 * TDAD_SEC);
    g_assert_cmpuint(test_counter(daemon, "standbyEntries"), ==, 0);
    test_daemon_stop(daemon, SIGTERM);
    test_daemon_launch(daemon);
    test_returns(daemon, "Clock1.ListAlarms", "", "[]");
    get_time(daemon);
    g_assert_cmpuint(test_counter(daemon, "alarmsFired"), ==, 0);
}

typedef struct {
    TestDaemon *daemon;
    GHashTable *confirmed;
    unsigned sent;
    unsigned out;
    bool killed;
} Barrage;

typedef struct {
    Barrage *barrage;
    char *name;
} Shot;

static void shoot(Barrage *barrage);

static void on_answer(GObject *client, GAsyncResult *result, gpointer data)
{
    g_autofree Shot *shot = data;
    g_autoptr(GVariant) results = tdad_client_call_finish(TDAD_CLIENT(client), result, NULL);

    shot->barrage->out--;
    g_assert_true(results || shot->barrage->killed);
    if (results)
        g_hash_table_add(shot->barrage->confirmed, shot->name);
    else
        g_free(shot->name);
    if (!shot->barrage->killed)
        shoot(shot->barrage);
}

static void shoot(Barrage *barrage)
{
    const gint64 time = g_test_rand_int_range(2000000000, 2100000000);
    Shot *shot = g_new(Shot, 1);

    *shot = (Shot){barrage, g_strdup_printf("alarm %u", barrage->sent++)};
    barrage->out++;
    tdad_client_call_async(barrage->daemon->client, "hdmi0", "Clock1.SetAlarm",
                           g_variant_new("(sxs)", shot->name, time, "wake"), on_answer, shot);
}

static void has_all_confirmed(const Barrage *barrage)
{
    g_autoptr(GVariant) results = test_call(barrage->daemon, "Clock1.ListAlarms", "");
    g_autoptr(GVariant) alarms = g_variant_get_child_value(results, 0);
    unsigned found = 0;

    for (gsize i = 0; i < g_variant_n_children(alarms); i++) {
        g_autoptr(GVariant) alarm = g_variant_get_child_value(alarms, i);
        const char *name;

        g_assert_true(g_variant_lookup(alarm, "name", "&s", &name));
        found += g_hash_table_contains(barrage->confirmed, name);
    }
    g_assert_cmpuint(found, ==, g_hash_table_size(barrage->confirmed));
    g_assert_cmpuint(test_counter(barrage->daemon, "stateFilesDamaged"), ==, 0);
}

static void test_sigkill(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "Simulate=rtc.time=" T0);
    g_autoptr(GHashTable) confirmed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Barrage barrage = {daemon, confirmed};

    for (int round = 0; round < (g_test_slow() ? 300 : 12); round++) {
        const unsigned enough = g_hash_table_size(confirmed) + g_test_rand_int_range(1, 8);
        int64_t moment;

        barrage.killed = false;
        for (int i = g_test_rand_int_range(1, 6); i > 0; i--)
            shoot(&barrage);
        TEST_WAIT_UNTIL(g_hash_table_size(confirmed) >= enough);
        moment = g_get_monotonic_time() + g_test_rand_int_range(0, 5000);
        while (g_get_monotonic_time() < moment)
            g_main_context_iteration(NULL, FALSE);
        barrage.killed = true;
        g_subprocess_send_signal(daemon->process, SIGKILL);
        TEST_WAIT_UNTIL(barrage.out == 0);
        test_daemon_stop(daemon, SIGKILL);
        test_daemon_launch(daemon);
        has_all_confirmed(&barrage);
    }
    g_test_message("%u alarms confirmed", g_hash_table_size(confirmed));
}

static void test_damaged_file(void)
{
    g_autoptr(TestDaemon) daemon = start_at_t0();
    g_autofree char *path = g_build_filename(daemon->folder, "state", "hdmi0.clock.json", NULL);
    g_autofree char *aside = g_strconcat(path, ".damaged-1", NULL);
    g_autofree char *text = NULL;
    g_autofree char *kept = NULL;

    test_do(daemon, "Clock1.SetAlarm", "'a', 1930809000, 'wake'");
    test_daemon_stop(daemon, SIGTERM);
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    text[strlen(text) / 2] = '\0';
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    test_daemon_configure(daemon, "Simulate=rtc.time=" T0);
    test_daemon_launch(daemon);
    test_wait_property(daemon, "Clock1.StorageProblem", "*is damaged*.damaged-1*");
    test_do(daemon, "Clock1.SetAlarm", "'b', 1930809000, 'wake'");
    g_assert_true(g_file_get_contents(aside, &kept, NULL, NULL));
    g_assert_cmpstr(kept, ==, text);
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, aside));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/clock/tda9950-has-no-clock-and-no-standby", test_tda9950_has_neither);
    g_test_add_func("/clock/is-unset-until-set-and-then-runs", test_set_and_read);
    g_test_add_func("/clock/follows-the-system-when-asked", test_following_is_asked_for);
    g_test_add_func("/clock/alarms-belong-to-no-client", test_alarms);
    g_test_add_func("/clock/both-timers-fire", test_timers);
    g_test_add_func("/clock/alarm-missed-while-down-is-late-once", test_late_after_a_restart);
    g_test_add_func("/clock/sigkill-loses-no-confirmed-alarm", test_sigkill);
    g_test_add_func("/clock/damaged-file-is-kept-aside-and-reported", test_damaged_file);
    return test_run();
}
