/*
 * Tests the state files: older formats load, damaged files are kept, and a failed write loses
 * nothing.
 */
#include <glib/gstdio.h>
#include <unistd.h>

#include "support/files.h"
#include "support/rtc-standby.h"

#define CLOCK_FILE "hdmi0.clock.json"
#define HEAD "{\"version\": 1, \"clockGuessed\": false, "
#define ALARM "{\"name\": \"a\", \"time\": 1930807810, \"action\": \"wake\"}"

static void file_is(TestFixture *fixture, const char *name, const char *text)
{
    g_autofree char *found = test_read_state_file(fixture, name);

    g_assert_cmpstr(found, ==, text);
}

static const char *problem(TestFixture *fixture)
{
    return tdad_schedule_store_get_problem(tdad_rtc_get_store(fixture->rtc));
}

/* Never change the files in tests/data/state-1: every release must be able to read them. */
static void test_format_1(TestFixture *fixture)
{
    static const char *const names[] = {CLOCK_FILE, "hdmi0.triggers.json"};

    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *text = NULL;

        g_assert_true(g_file_get_contents(
            g_test_get_filename(G_TEST_DIST, "tests/data/state-1", names[i], NULL), &text, NULL,
            NULL));
        test_file_write(fixture->folder, names[i], text);
    }
    test_rtc_start(fixture);
    test_rtc_wait_until(fixture, 32);
    test_assert_events(fixture,
                       "alarm Nachrichten \"früh\" 10; timer 2; alarm bedtime 30; asleep alarm");
    test_assert_setting(fixture, "rtc.timer2", "wake at %" G_GINT64_FORMAT " every 86400",
                        TEST_T0 + 86420);
    test_press_infrared(fixture, (SimInfraredFrame){false, 3, 20}, 1);
    test_assert_setting(fixture, "chip.standby", "no");
    test_hear(fixture, "0f:36");
    test_assert_setting(fixture, "chip.standby", "yes");
}

static void test_damaged(TestFixture *fixture)
{
    static const char *const cases[][2] = {
        {"", "line"},
        {HEAD "\"alarms\": [" ALARM, "line 1"},
        {"\xff\xff\xff", "the file"},
        {"[]", "no version"},
        {"{\"version\": \"1\"}", "no version"},
        {HEAD "\"alarms\": []}", "timers"},
        {HEAD "\"timers\": [], \"alarms\": [" ALARM ", " ALARM "]}", "entry 2 of alarms"},
        {HEAD "\"timers\": [], \"alarms\": [" ALARM ", 7]}", "entry 2 of alarms"},
        {HEAD "\"timers\": [], \"alarms\": [{\"name\": \"a\", \"time\": 5, \"action\": \"wake\"}]}",
         "2000 to 2099"},
        {HEAD "\"alarms\": [" ALARM "], \"timers\": [{\"timer\": 257, \"seconds\": 5, "
              "\"periodic\": true, \"time\": 1930807810, \"action\": \"wake\"}]}",
         "entry 1 of timers"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *aside = g_strdup_printf(CLOCK_FILE ".damaged-%zu", i + 1);

        test_file_write(fixture->folder, CLOCK_FILE, cases[i][0]);
        test_rtc_start(fixture);
        test_assert_warned(fixture, cases[i][1]);
        g_assert_nonnull(strstr(problem(fixture), aside));
        g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "stateFilesDamaged"), ==, 1);
        test_assert_setting(fixture, "rtc.alarm", "off");
        test_ok(test_rtc_set_alarm(fixture, "new", 500, "wake"));
        test_fixture_stop(fixture);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *aside = g_strdup_printf(CLOCK_FILE ".damaged-%zu", i + 1);

        file_is(fixture, aside, cases[i][0]);
    }
}

static void test_damaged_triggers(TestFixture *fixture)
{
    const char *const text = "{\"version\": 1, \"wake\": [3], \"standby\": []}";

    test_file_write(fixture->folder, "hdmi0.triggers.json", text);
    test_rtc_start(fixture);
    test_assert_warned(fixture, "lists of text");
    test_ok(test_standby_set_triggers(fixture, "panel:1", ""));
    file_is(fixture, "hdmi0.triggers.json.damaged-1", text);
}

static void test_newer(TestFixture *fixture)
{
    const char *const text = "{\"version\": 3, \"appointments\": []}";

    test_file_write(fixture->folder, CLOCK_FILE, text);
    test_set(fixture, "chip.power=off chip.power=mains");
    test_rtc_start(fixture);
    test_assert_warned(fixture, "format 3");
    test_refused(test_rtc_set_alarm(fixture, "a", 50, "wake"), TDAD_ERROR_STORAGE_FAILED,
                 "upgrade");
    test_fixture_stop(fixture);
    file_is(fixture, CLOCK_FILE, text);
    file_is(fixture, CLOCK_FILE ".damaged-1", NULL);
}

static void test_unreadable(TestFixture *fixture)
{
    g_autofree char *path = g_build_filename(fixture->folder, CLOCK_FILE, NULL);

    g_assert_cmpint(symlink(CLOCK_FILE, path), ==, 0);
    test_rtc_start(fixture);
    test_assert_warned(fixture, "restart");
    test_refused(test_rtc_set_alarm(fixture, "a", 50, "wake"), TDAD_ERROR_STORAGE_FAILED,
                 CLOCK_FILE);
    g_assert_true(g_file_test(path, G_FILE_TEST_IS_SYMLINK));
}

/*
 * Makes saves fail, by linking the temporary file's name to a full device or to a path that even
 * root cannot write.
 */
static void block_writes(TestFixture *fixture, const char *name, bool full)
{
    g_autofree char *path = g_strdup_printf("%s/%s.new", fixture->folder, name);

    g_assert_cmpint(full ? symlink("/dev/full", path) : g_mkdir(path, 0700), ==, 0);
}

static void test_full_folder(TestFixture *fixture)
{
    g_autofree char *before = NULL;

    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "kept", 50, "wake"));
    before = test_read_state_file(fixture, CLOCK_FILE);
    block_writes(fixture, CLOCK_FILE, true);
    test_refused(test_rtc_set_alarm(fixture, "kept", 20, "wake"), TDAD_ERROR_STORAGE_FAILED,
                 "No space");
    test_assert_warned(fixture, "No space");
    file_is(fixture, CLOCK_FILE, before);
    g_assert_cmpstr(problem(fixture), !=, "");
    test_assert_setting(fixture, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 50);
    test_ok(test_rtc_set_alarm(fixture, "next", 60, "wake"));
    g_assert_cmpstr(problem(fixture), ==, "");
    block_writes(fixture, "hdmi0.triggers.json", true);
    test_refused(test_standby_set_triggers(fixture, "", ""), TDAD_ERROR_STORAGE_FAILED, "No space");
    test_assert_warned(fixture, "No space");
    g_assert_false(tdad_trigger_store_is_from_client(tdad_standby_get_triggers(fixture->standby)));
}

static void test_unwritable_folder(TestFixture *fixture)
{
    g_autofree char *block = g_build_filename(fixture->folder, CLOCK_FILE ".new", NULL);

    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "a", 5, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "off", 10, "standby"));
    block_writes(fixture, CLOCK_FILE, false);
    test_refused(test_rtc_cancel_alarm(fixture, "a"), TDAD_ERROR_STORAGE_FAILED, "--state-dir");
    test_refused(test_rtc_start_timer(fixture, 1, 2, false, "wake"), TDAD_ERROR_STORAGE_FAILED, "");
    test_rtc_wait_until(fixture, 12);
    test_assert_events(fixture, "alarm a 5; alarm off 10; asleep alarm");
    test_assert_warned(fixture, "cannot write");
    g_assert_cmpint(g_rmdir(block), ==, 0);
    test_pass(fixture, 301 * TDAD_SEC);
    g_assert_cmpstr(problem(fixture), ==, "");
    test_fixture_stop(fixture);
    test_rtc_start(fixture);
    test_assert_events(fixture, "asleep unknown; awake recovery");
}

static void test_missing_folder(TestFixture *fixture)
{
    char *top = fixture->folder;
    g_autofree char *deep = g_build_filename(top, "var", "lib", NULL);

    fixture->folder = deep;
    test_rtc_start(fixture);
    g_assert_false(g_file_test(deep, G_FILE_TEST_EXISTS));
    test_ok(test_rtc_set_alarm(fixture, "a", 50, "wake"));
    test_fixture_stop(fixture);
    test_rtc_start(fixture);
    test_ok(test_rtc_cancel_alarm(fixture, "a"));
    fixture->folder = top;
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_rtc_add_once("/state/format-1-is-read", test_format_1);
    test_rtc_add_once("/state/damaged-file-is-kept-aside-and-reported", test_damaged);
    test_rtc_add_once("/state/damaged-triggers-are-kept-aside", test_damaged_triggers);
    test_rtc_add_once("/state/newer-format-is-left-alone", test_newer);
    test_rtc_add_once("/state/unreadable-file-is-left-alone", test_unreadable);
    test_rtc_add_once("/state/full-folder-refuses-and-loses-nothing", test_full_folder);
    test_rtc_add_once("/state/alarms-fire-from-an-unwritable-folder", test_unwritable_folder);
    test_rtc_add_once("/state/missing-folder-is-made-when-needed", test_missing_folder);
    return g_test_run();
}
