/*
 * Tests which actions fall due as simulated time passes and as events arrive. None is really run.
 */
#include "tdactl/rules/engine.h"

#include "support/files.h"
#include "support/loop.h"
#include "tdactl/ctl-private.h"
#include "tdactl/parser.h"
#include "tdactl/rules/loop-guard.h"
#include "tdactl/sample.h"

#define HOUR (3600 * TDAD_SEC)
#define MONDAY (INT64_C(1925424000) * TDAD_SEC) /* 6 January 2031, 00:00 UTC */
#define SHOP "[Rule shop]\nDuring=mon-fri 08:00-18:00\nDo=input take\nAfterwards=power off\n"

/* A system clock that the test can set. */
G_DECLARE_FINAL_TYPE(TestWallClock, test_wall_clock, TEST, WALL_CLOCK, TdadSystemClock)

struct _TestWallClock {
    TdadSystemClock parent;
    TdadClock *clock;
    int64_t offset;
};

G_DEFINE_FINAL_TYPE(TestWallClock, test_wall_clock, TDAD_TYPE_SYSTEM_CLOCK)

static int64_t get_time(TdadSystemClock *clock)
{
    return tdad_clock_wall(TEST_WALL_CLOCK(clock)->clock) + TEST_WALL_CLOCK(clock)->offset;
}

static void test_wall_clock_class_init(TestWallClockClass *class)
{
    TDAD_SYSTEM_CLOCK_CLASS(class)->get_time = get_time;
}

static void test_wall_clock_init(TestWallClock *self)
{
}

typedef struct {
    Ctl ctl;
    TdadClock *clock;
    TestWallClock *wall;
    CtlEngine *engine;
    GString *actions; /* each as "Mon08:00 input take;" */
} Rig;

static void note_action(gpointer data, const CtlRule *rule, const CtlAction *action,
                        const CtlCause *cause)
{
    Rig *rig = data;
    g_autoptr(GDateTime) now =
        g_date_time_new_from_unix_utc(get_time(TDAD_SYSTEM_CLOCK(rig->wall)) / TDAD_SEC);
    g_autofree char *time = g_date_time_format(now, "%a%H:%M");

    g_string_append_printf(rig->actions, "%s %s;", time, action->text);
}

static void load(Rig *rig, const char *text)
{
    g_autofree char *folder = test_folder_new();
    g_autofree char *path = g_build_filename(folder, "rules.conf", NULL);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;

    test_file_write(folder, "rules.conf", text);

    g_autoptr(GPtrArray) rules = ctl_rules_load(path, notes, &error);

    g_assert_no_error(error);
    ctl_engine_set_rules(rig->engine, rules);
    test_folder_remove(folder);
}

/* `hours` count from the start of a Monday. */
static Rig *start(int hours, const char *text)
{
    Rig *rig = g_new0(Rig, 1);

    ctl_arguments_parse(&rig->ctl.arguments, (const char *const[]){NULL}, NULL);
    rig->clock = tdad_clock_new_manual(MONDAY + hours * HOUR);
    rig->wall = g_object_new(test_wall_clock_get_type(), NULL);
    rig->wall->clock = rig->clock;
    rig->actions = g_string_new(NULL);
    rig->engine =
        ctl_engine_new(&(CtlRunnerSettings){&rig->ctl, rig->clock, true, note_action, rig},
                       TDAD_SYSTEM_CLOCK(rig->wall));
    load(rig, text);
    return rig;
}

static void stop(Rig *rig)
{
    ctl_engine_free(rig->engine);
    g_object_unref(rig->wall);
    g_object_unref(rig->clock);
    g_string_free(rig->actions, TRUE);
    ctl_clear(&rig->ctl);
    g_free(rig);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, stop)

#define EXPECT(rig, expected)                                                                      \
    do {                                                                                           \
        test_drain_loop();                                                                         \
        g_assert_cmpstr((rig)->actions->str, ==, expected);                                        \
        g_string_truncate((rig)->actions, 0);                                                      \
    } while (0)

static void set_clock(Rig *rig, int64_t change)
{
    rig->wall->offset += change;
    g_signal_emit_by_name(rig->wall, "stepped");
}

static void suspend(Rig *rig, int64_t duration)
{
    tdad_clock_suspend(rig->clock, duration);
    g_signal_emit_by_name(rig->wall, "stepped");
}

static void press(Rig *rig, const char *device)
{
    TdadEvent event = sample_event("Input1", "Key", "('cec', 'KEY_UP', 'pressed', 1)");

    event.device = device;
    ctl_engine_handle_event(rig->engine, &event);
    g_variant_unref(event.values);
}

static void test_days_pass(void)
{
    g_autoptr(Rig) rig = start(4 * 24 + 12, SHOP);

    EXPECT(rig, "Fri12:00 input take;");
    test_clock_advance(rig->clock, 3 * 24 * HOUR);
    EXPECT(rig, "Fri18:00 power off;Mon08:00 input take;");
}

static void test_start_outside(void)
{
    g_autoptr(Rig) rig = start(3, SHOP);
    g_autoptr(Rig) quiet = start(3, SHOP "AfterwardsAtStart=no\n");

    EXPECT(rig, "Mon03:00 power off;");
    EXPECT(quiet, "");
    test_clock_advance(quiet->clock, 20 * HOUR);
    EXPECT(quiet, "Mon08:00 input take;Mon18:00 power off;");
}

static void test_clock_is_set(void)
{
    g_autoptr(Rig) rig = start(3, SHOP "AfterwardsAtStart=no\n");

    set_clock(rig, 9 * HOUR);
    EXPECT(rig, "Mon12:00 input take;");
    set_clock(rig, -60 * TDAD_SEC);
    EXPECT(rig, "");
    set_clock(rig, 24 * HOUR);
    EXPECT(rig, "Tue11:59 input take;");
    test_clock_advance(rig->clock, 7 * HOUR);
    EXPECT(rig, "Tue18:00 power off;");
    set_clock(rig, -2 * HOUR);
    EXPECT(rig, "Tue16:59 input take;");
}

static void test_resume(void)
{
    g_autoptr(Rig) rig = start(3, SHOP "AfterwardsAtStart=no\n");

    suspend(rig, 6 * HOUR);
    EXPECT(rig, "Mon09:00 input take;");
    suspend(rig, HOUR);
    EXPECT(rig, "Mon10:00 input take;");
    suspend(rig, 9 * HOUR);
    EXPECT(rig, "Mon19:00 power off;");
    suspend(rig, 24 * HOUR);
    EXPECT(rig, "");
    test_clock_advance(rig->clock, 14 * HOUR);
    EXPECT(rig, "Wed08:00 input take;");
}

static void test_daemon_comes_and_goes(void)
{
    g_autoptr(Rig) rig = start(12, SHOP "Run=true\n");

    EXPECT(rig, "Mon12:00 true;Mon12:00 input take;");
    ctl_engine_set_connected(rig->engine, false);
    ctl_engine_set_connected(rig->engine, true);
    EXPECT(rig, "Mon12:00 input take;");
    ctl_engine_set_connected(rig->engine, false);
    test_clock_advance(rig->clock, 7 * HOUR);
    EXPECT(rig, "");
    ctl_engine_set_connected(rig->engine, true);
    EXPECT(rig, "Mon19:00 power off;");
    ctl_engine_set_connected(rig->engine, false);
    ctl_engine_set_connected(rig->engine, true);
    EXPECT(rig, "");
}

static void test_reload(void)
{
    g_autoptr(Rig) rig = start(12, SHOP);

    EXPECT(rig, "Mon12:00 input take;");
    load(rig, "[Rule new]\nDuring=daily\nDo=mute\n" SHOP);
    EXPECT(rig, "Mon12:00 mute;");
    load(rig, "[Rule shop]\nDuring=08:00-11:00\nDo=input take\nAfterwards=power off\n");
    EXPECT(rig, "Mon12:00 power off;");
    load(rig, "");
    test_clock_advance(rig->clock, 48 * HOUR);
    EXPECT(rig, "");
}

static void test_neighbouring_windows(void)
{
    g_autoptr(Rig) rig =
        start(9, "[Rule night]\nDuring=20:00-02:00\nDo=osd night\n"
                 "[Rule evening]\nDuring=18:00-20:00\nDo=osd evening\nAfterwards=power off\n" SHOP);

    EXPECT(rig, "Mon09:00 input take;");
    test_clock_advance(rig->clock, 12 * HOUR);
    EXPECT(rig, "Mon18:00 osd evening;Mon20:00 power off;Mon20:00 osd night;");
}

static void test_zone(void)
{
    g_autoptr(Rig) rig = start(0, SHOP "Zone=Asia/Tokyo\n");

    test_clock_advance(rig->clock, 10 * HOUR);
    EXPECT(rig, "Mon00:00 input take;Mon09:00 power off;");
}

static void test_event_conditions(void)
{
    g_autoptr(Rig) rig = start(21, "[Rule a]\nWhen=Key\nDuring=22:00-06:00\nDo=mute\n"
                                   "[Rule b]\nWhen=Key\nDevice=hdmi1\nDo=osd b\nRun=true\n");

    press(rig, "hdmi0");
    test_clock_advance(rig->clock, 4 * HOUR);
    EXPECT(rig, "");
    press(rig, "hdmi1");
    EXPECT(rig, "Tue01:00 mute;Tue01:00 osd b;Tue01:00 true;");
}

/* A source that counts each new time at which the main loop runs. Each is one wake-up. */
typedef struct {
    GSource parent;
    TdadClock *clock;
    int64_t last;
    unsigned wake_ups;
} Counter;

static gboolean count_turn(GSource *source, gint *timeout)
{
    Counter *counter = (Counter *)source;

    counter->wake_ups += tdad_clock_now(counter->clock) != counter->last;
    counter->last = tdad_clock_now(counter->clock);
    return FALSE;
}

static void test_rest(void)
{
    static GSourceFuncs functions = {.prepare = count_turn};
    g_autoptr(Rig) rig = start(0, SHOP "[Rule a]\nWhen=Key\nDuring=22:00-06:00\nDo=mute\n");
    g_autoptr(GSource) source = g_source_new(&functions, sizeof(Counter));
    Counter *counter = (Counter *)source;

    counter->clock = rig->clock;
    counter->last = tdad_clock_now(rig->clock);
    g_source_set_priority(source, G_PRIORITY_HIGH);
    g_source_attach(source, NULL);
    test_clock_advance(rig->clock, 7 * 24 * HOUR);
    g_source_destroy(source);
    /* The shop opens and closes five times. */
    g_assert_cmpuint(counter->wake_ups, ==, 2 * 5);
}

/* Returns how many events pass the guard, when each comes `gap` after the previous one's action. */
static unsigned count_passes(const TdadEvent *event, int64_t gap, bool simulating)
{
    CtlLoopGuard guard = {0};
    CtlActivity activity = {0};
    int64_t now = TDAD_SEC;

    while (activity.last_started < 5000 &&
           ctl_loop_guard_count(&guard, event, &activity, false, now) == CTL_LOOP_NONE) {
        activity.last_started++;
        activity.last_simulating = simulating ? activity.last_started : 0;
        activity.last_end = now;
        now += gap;
    }
    g_assert_cmpint(ctl_loop_guard_count(&guard, event, &activity, false, now + TDAD_SEC), ==,
                    CTL_LOOP_NONE);
    return (unsigned)activity.last_started;
}

static void test_loop_guard(void)
{
    const TdadEvent key = sample_event("Input1", "Key", "('cec', 'KEY_UP', 'repeated', 1)");
    const TdadEvent sent = sample_event("Cec1", "MessageSent", "([0x40, 0x04], 'ok', 1)");

    g_assert_cmpuint(count_passes(&sent, 400 * TDAD_MSEC, false), ==, 100);
    g_assert_cmpuint(count_passes(&sent, 600 * TDAD_MSEC, false), ==, 5000);
    g_assert_cmpuint(count_passes(&key, 100 * TDAD_MSEC, false), ==, 1000);
    g_assert_cmpuint(count_passes(&key, 100 * TDAD_MSEC, true), ==, 100);
    g_variant_unref(key.values);
    g_variant_unref(sent.values);
}

int main(int argc, char **argv)
{
    g_setenv("TZ", "UTC", TRUE);
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rules/window-opens-and-closes-on-its-days", test_days_pass);
    g_test_add_func("/rules/start-outside-a-window-runs-afterwards", test_start_outside);
    g_test_add_func("/rules/window-catches-up-when-the-clock-is-set", test_clock_is_set);
    g_test_add_func("/rules/window-catches-up-after-a-resume", test_resume);
    g_test_add_func("/rules/window-catches-up-with-a-new-daemon", test_daemon_comes_and_goes);
    g_test_add_func("/rules/reload-repeats-nothing-of-an-unchanged-rule", test_reload);
    g_test_add_func("/rules/closing-window-does-not-undo-an-open-one", test_neighbouring_windows);
    g_test_add_func("/rules/window-follows-its-zone", test_zone);
    g_test_add_func("/rules/during-and-device-limit-when", test_event_conditions);
    g_test_add_func("/rules/wakes-only-when-a-window-opens-or-closes", test_rest);
    g_test_add_func("/rules/loop-guard-tells-loops-from-people", test_loop_guard);
    return g_test_run();
}
