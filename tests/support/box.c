/* Putting the box together, and taking it apart. */
#include "support/box.h"

#include <linux/input-event-codes.h>

#include "support/files.h"

#define OTHER_READINGS                                                                             \
    "chip.wake-reported=yes chip.standby-reported=yes chip.reset-keeps-clock=yes "                 \
    "chip.standby-acknowledges=no rtc.set-restarts-second=yes rtc.timers-count-down=yes"

typedef struct {
    TestBoxFunc test;
    const char *readings;
} Case;

G_DECLARE_FINAL_TYPE(TestSystemClock, test_system_clock, TEST, SYSTEM_CLOCK, TdadSystemClock)

struct _TestSystemClock {
    TdadSystemClock parent;
    TestBox *box;
};

G_DEFINE_FINAL_TYPE(TestSystemClock, test_system_clock, TDAD_TYPE_SYSTEM_CLOCK)

static int64_t get_time(TdadSystemClock *clock)
{
    const TestBox *box = TEST_SYSTEM_CLOCK(clock)->box;

    return tdad_clock_wall(box->bench->clock) + box->system_offset * TDAD_SEC;
}

static bool is_synchronised(TdadSystemClock *clock)
{
    return TEST_SYSTEM_CLOCK(clock)->box->synchronised;
}

static void test_system_clock_class_init(TestSystemClockClass *class)
{
    TDAD_SYSTEM_CLOCK_CLASS(class)->get_time = get_time;
    TDAD_SYSTEM_CLOCK_CLASS(class)->is_synchronised = is_synchronised;
}

static void test_system_clock_init(TestSystemClock *self)
{
}

static GString *next_event(TestBox *box)
{
    return g_string_append(box->events, box->events->len ? "; " : "");
}

static void on_alarm(TestBox *box, const TdadFiredAlarm *fired)
{
    g_string_append_printf(next_event(box), "alarm %s %" G_GINT64_FORMAT "%s", fired->alarm.name,
                           fired->alarm.due.time - TEST_T0, fired->late ? " late" : "");
}

static void on_timer(TestBox *box, unsigned number)
{
    g_string_append_printf(next_event(box), "timer %u", number);
}

static void on_transition(TestBox *box, gboolean active, const char *cause)
{
    g_string_append_printf(next_event(box), "%s %s", active ? "asleep" : "awake", cause);
}

static TdadTriggerStore *new_trigger_store(TestBox *box, TdadSection *section)
{
    TdadTriggerStore *store = tdad_trigger_store_new(&box->context, box->folder);
    const TdadKeypadConfig keypad = {.enabled = true, .codes[2] = KEY_POWER};
    g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
    g_auto(TdadTriggers) triggers = {0};
    g_autoptr(GError) error = NULL;

    tdad_keymap_set(keymap, (TdadScancode){false, 0, 12}, KEY_POWER);
    tdad_keymap_set(keymap, (TdadScancode){true, 4, 12}, KEY_POWER);
    tdad_triggers_read(&triggers, section, keymap, &keypad, &error);
    g_assert_no_error(error);
    tdad_trigger_store_configure(store, &triggers, keymap, &keypad);
    return store;
}

void test_box_start(TestBox *box)
{
    g_autofree char *text = g_strconcat("InterruptLine=0:17\n", box->settings, NULL);
    g_autoptr(TdadKeyFile) config = test_config_new(text);
    g_autoptr(TdadTriggerStore) triggers = NULL;
    g_autoptr(TdadTimeSync) time_sync = NULL;

    box->context = tdad_context_new("hdmi0", box->bench->clock);
    box->system = g_object_new(test_system_clock_get_type(), NULL);
    TEST_SYSTEM_CLOCK(box->system)->box = box;
    box->chip = test_chip_new(&box->context, box->bench->board, config);
    tdad_chip_set_addresses(box->chip, 1 << 4);
    tdad_chip_set_enabled(box->chip, TDAD_CCR_RC5 | TDAD_CCR_RC6 | TDAD_CCR_KEY, true);
    time_sync = tdad_time_sync_new(box->bench->clock, box->system, box->follow);
    box->rtc = tdad_rtc_new(&box->context, box->chip, time_sync, box->folder);
    triggers = new_trigger_store(box, test_config_device(config));
    box->standby = tdad_standby_new(&box->context, box->chip, box->rtc, triggers);
    g_signal_connect_swapped(tdad_rtc_get_alarm_dispatch(box->rtc), "alarm", G_CALLBACK(on_alarm),
                             box);
    g_signal_connect_swapped(tdad_rtc_get_alarm_dispatch(box->rtc), "timer", G_CALLBACK(on_timer),
                             box);
    g_signal_connect_swapped(tdad_standby_get_state(box->standby), "transition",
                             G_CALLBACK(on_transition), box);
    if (box->on_started)
        box->on_started(box, box->data);
    for (unsigned i = 0; tdad_chip_get_state(box->chip) != TDAD_STATE_READY; i++) {
        g_assert_cmpuint(i, <, 3000);
        test_box_wait(box, 10 * TDAD_MSEC);
    }
    test_box_wait(box, 50 * TDAD_MSEC);
}

void test_box_stop(TestBox *box)
{
    GObject *last[] = {G_OBJECT(box->standby), G_OBJECT(box->rtc), G_OBJECT(box->chip)};

    for (size_t i = 0; i < G_N_ELEMENTS(last); i++)
        g_object_add_weak_pointer(last[i], (gpointer *)&last[i]);
    tdad_standby_close(box->standby);
    g_clear_object(&box->standby);
    tdad_rtc_close(box->rtc);
    g_clear_object(&box->rtc);
    tdad_chip_close(box->chip);
    g_clear_object(&box->chip);
    g_clear_object(&box->system);
    tdad_context_clear(&box->context);
    TEST_WAIT_UNTIL(!last[0] && !last[1] && !last[2]);
}

void test_box_configure(TestBox *box, const char *settings)
{
    g_free(box->settings);
    box->settings = g_strdup(settings);
}

/* GLib lets a process choose its log writer only once, so that finds the box through this. */
static TestBox *current_box;

static GLogWriterOutput keep_warning(GLogLevelFlags level, const GLogField *fields, gsize count,
                                     gpointer unused)
{
    if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL) || !current_box)
        return g_log_writer_default(level, fields, count, NULL);
    if (level & G_LOG_LEVEL_WARNING)
        g_ptr_array_add(current_box->warnings,
                        g_log_writer_format_fields(level, fields, count, FALSE));
    return G_LOG_WRITER_HANDLED;
}

static void run_case(gconstpointer data)
{
    const Case *test_case = data;
    TestBox box = {
        .bench = test_bench_new(SIM_TDA9951),
        .folder = test_folder_new(),
        .events = g_string_new(NULL),
        .warnings = g_ptr_array_new_with_free_func(g_free),
    };

    current_box = &box;
    /* The services are the chip's host here, and need it to themselves. */
    g_object_unref(box.bench->i2c);
    box.bench->i2c =
        tdad_board_open_i2c(TDAD_BOARD(box.bench->board), "any", 0x34, TDAD_I2C_SHARED, NULL);
    tdad_clock_jump(box.bench->clock, TEST_T0 * TDAD_SEC - tdad_clock_wall(box.bench->clock));
    test_box_set(&box, test_case->readings);
    test_box_set(&box, "chip.standby=no rtc.time=now i2c.log-limit=100000");
    test_case->test(&box);
    if (box.chip)
        test_box_stop(&box);
    current_box = NULL;
    if (box.warnings->len)
        g_error("unexpected: %s", (const char *)box.warnings->pdata[0]);
    test_bench_free(box.bench);
    test_folder_remove(box.folder);
    g_free(box.folder);
    g_free(box.settings);
    g_string_free(box.events, TRUE);
    g_ptr_array_unref(box.warnings);
}

static void add_case(const char *path, TestBoxFunc test, const char *readings)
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

void test_box_add_once(const char *path, TestBoxFunc test)
{
    add_case(path, test, "chip.present=yes");
}

void test_box_add(const char *path, TestBoxFunc test)
{
    g_autofree char *other = g_strconcat(path, "-on-the-other-readings", NULL);

    test_box_add_once(path, test);
    add_case(other, test, OTHER_READINGS);
}
