/*
 * Tests that the self-test finds the value of each simulator switch that it can measure. The
 * switches are set at random, from a seed.
 */
#include "harness.h"

typedef struct {
    const char *name;
    const char *values; /* separated by spaces */
    bool tda9951_only;
} Switch;

static const Switch switches[] = {
    {"chip.version", "0x10 0x23"},
    {"chip.off-before-bad-request", "no yes"},
    {"chip.while-off", "serves refuses ignores"},
    {"chip.dead-bits", "0 0 0 0x4000 0x0010 0x0002"},
    {"chip.unused-bits-kept", "no yes"},
    {"chip.watchdog-resets", "everything registers nothing"},
    {"chip.mailbox", "1 2 4 8"},
    {"chip.overrun-acknowledged", "no yes"},
    {"chip.busy-until-read", "no yes"},
    {"chip.interrupt-pulses", "no yes"},
    {"chip.reset-time", "0 20 100 101 740"},
    {"chip.error-frames", "err ier"},
    {"chip.cer-needs-enable", "no yes"},
    {"chip.own-broadcasts", "no yes"},
    {"i2c.counted-reads", "yes no"},
    {"chip.default-interrupt-high", "no yes", true},
    {"chip.reset-keeps-clock", "no yes", true},
    {"chip.battery-answers", "no yes", true},
    {"chip.standby-confirms", "no yes", true},
    {"chip.standby-acknowledges", "no yes", true},
    {"chip.wake-reported", "no yes", true},
    {"chip.standby-reported", "no yes", true},
    {"standby.unused-code", "0 1", true},
    {"rtc.day-zero", "no yes", true},
    {"rtc.set-restarts-second", "no yes", true},
    {"rtc.timers-count-down", "no yes", true},
    {"display.most-grids", "20 21", true},
    {"display.bit-order", "lsb-first msb-first", true},
    {"display.second-refused", "no yes", true},
    {"display.off-reported", "no yes", true},
    {"display.survives-reset", "no yes", true},
};

static void choose(Harness *harness, GRand *random, const char *name, const char *values)
{
    g_auto(GStrv) list = g_strsplit(values, " ", -1);
    g_autofree char *assignment = g_strdup_printf(
        "%s=%s", name, list[g_rand_int_range(random, 0, (gint32)g_strv_length(list))]);

    if (g_test_verbose())
        g_printerr("%s\n", assignment);
    test_board_set(harness->board, assignment);
}

static Harness *random_chip(SimModel model, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Harness *harness = harness_new(model, "wire.speed=1");

    g_test_message("seed %u", seed);
    for (size_t i = 0; i < G_N_ELEMENTS(switches); i++)
        if (model == SIM_TDA9951 || !switches[i].tda9951_only)
            choose(harness, random, switches[i].name, switches[i].values);
    choose(harness, random, "tv.power", "on standby");
    choose(harness, random, "fault.registers",
           model == SIM_TDA9951 ? "00:00:00:05 78:01:10:0d 28:00:10:01"
                                : "00:00:00:05 40:01:10:05 00:00:10:01");
    if (model == SIM_TDA9951) {
        choose(harness, random, "chip.standby", "no no yes");
        choose(harness, random, "rtc.time", "now 1000000000 unset");
        /* Nothing shows whether CEC is on if its bit reads as 0 and no request is confirmed. */
        if (harness_is(harness, "chip.standby", "yes") &&
            harness_is(harness, "chip.standby-confirms", "no"))
            choose(harness, random, "chip.dead-bits", "0 0x0010 0x0002");
    }
    harness_align(harness, g_rand_int_range(random, 100, 900) * TDAD_MSEC);
    return harness;
}

/* Adds the names, which are separated by spaces, to the set if `condition` holds. */
static void expect(GHashTable *set, bool condition, const char *names)
{
    g_auto(GStrv) list = g_strsplit(names, " ", -1);

    for (size_t i = 0; condition && list[i]; i++)
        g_hash_table_add(set, g_strdup(list[i]));
}

/* Returns the switches that can be measured on this chip, judged from its state before the run. */
static GHashTable *measurable(const Harness *chip, SimModel model, bool named)
{
    GHashTable *set = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const bool tda9951 = model == SIM_TDA9951;
    const bool asleep = harness_is(chip, "chip.standby", "yes");
    const bool confirms_asleep = harness_is(chip, "chip.standby-confirms", "yes");
    const bool confirms = !asleep || confirms_asleep;
    const bool ignores = harness_is(chip, "chip.while-off", "ignores");
    const bool says_off = harness_is(chip, "chip.while-off", "refuses") ||
                          harness_is(chip, "chip.off-before-bad-request", "yes");
    const bool timers = named && harness_is(chip, "rtc.day-zero", "yes");

    expect(set, true, "chip.version chip.dead-bits");
    expect(set, tda9951 ? confirms : ignores || !says_off, "chip.while-off");
    expect(set, !tda9951 && !ignores, "chip.off-before-bad-request");
    expect(set, !tda9951, "chip.unused-bits-kept chip.reset-time");
    expect(set, confirms || named, "chip.busy-until-read i2c.counted-reads");
    expect(set, !asleep || named, "chip.own-broadcasts chip.interrupt-pulses");
    expect(set, timers || ((!asleep || named) && harness_is(chip, "chip.mailbox", "1")),
           "chip.mailbox chip.error-frames chip.cer-needs-enable");
    expect(set, asleep || named, "chip.standby-confirms");
    expect(set, named || (tda9951 && confirms && !harness_is(chip, "rtc.time", "unset")),
           "rtc.set-restarts-second");
    expect(set, timers, "rtc.timers-count-down");
    expect(set, named,
           "chip.reset-time chip.default-interrupt-high chip.battery-answers chip.wake-reported "
           "chip.standby-reported standby.unused-code rtc.day-zero display.most-grids "
           "display.bit-order display.second-refused display.off-reported display.survives-reset");
    expect(set, named && confirms_asleep, "chip.reset-keeps-clock");
    expect(set, named && (confirms_asleep || harness_is(chip, "chip.standby-acknowledges", "yes")),
           "chip.standby-acknowledges");
    return set;
}

static bool is_listed_as_not_tested(const Harness *chip, const char *name)
{
    const json_t *list = json_object_get(chip->report, "settingsNotTested");

    for (size_t i = 0; i < json_array_size(list); i++)
        if (g_str_equal(json_string_value(json_array_get(list, i)), name))
            return true;
    return false;
}

/* Applies the report's settings to a new board, as Simulate= does, and compares the two boards. */
static void assert_recovered(const Harness *chip, SimModel model, GHashTable *expected)
{
    const char *simulate = json_string_value(json_object_get(chip->report, "simulate"));
    g_autofree char *line = g_strconcat("Simulate=", simulate, NULL);
    g_autoptr(TdadKeyFile) config = test_config_new(line);
    g_auto(GStrv) items = tdad_section_get_list(test_config_device(config), "Simulate");
    g_autofree char *settings = g_strjoinv(" ", items);
    g_autoptr(Harness) copy = harness_new(model, settings);

    g_assert_cmpstr(json_string_value(json_object_get(chip->report, "model")), ==,
                    model == SIM_TDA9951 ? "tda9951" : "tda9950");
    for (size_t i = 0; i < G_N_ELEMENTS(switches); i++) {
        const char *name = switches[i].name;
        const bool measured = g_hash_table_contains(expected, name);
        g_autofree char *prefix = g_strconcat(name, "=", NULL);
        g_autofree char *actual = harness_get(chip, name);
        /* A TDA9950 that refuses every request while CEC is off looks as if this switch were on. */
        const bool alike = g_str_equal(name, "chip.off-before-bad-request") &&
                           harness_is(chip, "chip.while-off", "refuses");

        if (measured != !!strstr(simulate, prefix) ||
            measured == is_listed_as_not_tested(chip, name) ||
            (measured && !harness_is(copy, name, alike ? "yes" : actual)))
            g_error("%s is %s and %s be measured, but the report has: %s", name, actual,
                    measured ? "can" : "cannot", simulate);
    }
}

static void test_default(gconstpointer data)
{
    const SimModel model = GPOINTER_TO_INT(data);

    for (guint32 seed = 1; seed <= (g_test_thorough() ? 1000 : 40); seed++) {
        g_autoptr(Harness) chip = random_chip(model, seed);
        g_autoptr(GHashTable) expected = measurable(chip, model, false);
        g_autofree char *before = harness_describe_state(chip);

        harness_run(chip, "");

        g_autofree char *after = harness_describe_state(chip);

        assert_recovered(chip, model, expected);
        harness_assert_no_violation(chip);
        g_assert_cmpstr(after, ==, before);
    }
}

static void test_named(void)
{
    for (guint32 seed = 1; seed <= (g_test_thorough() ? 300 : 16); seed++) {
        g_autoptr(Harness) chip = random_chip(SIM_TDA9951, seed);
        g_autoptr(GHashTable) expected = measurable(chip, SIM_TDA9951, true);
        g_autofree char *registers = harness_get(chip, "chip.registers");

        harness_run(chip, "default " HARNESS_NAMED);
        assert_recovered(chip, SIM_TDA9951, expected);
        test_log_is(sim_board_get_violations(chip->board),
                    "RESET of a TDA9951, which puts it into Standby and may cut the power\n");
        g_assert_true(harness_is(chip, "chip.registers", registers));
        g_assert_true(harness_is(chip, "chip.standby", "no"));
        g_assert_true(harness_is(chip, "rtc.alarm", "off"));
        g_assert_true(harness_is(chip, "rtc.timer1", "off"));
        g_assert_true(harness_is(chip, "rtc.timer2", "off"));
    }
}

static void test_assumed_chip(void)
{
    g_autoptr(Harness) chip = harness_new(SIM_TDA9951, "rtc.time=now");

    harness_run(chip, "default " HARNESS_NAMED);
    for (size_t i = 0; i < READING_COUNT; i++) {
        const bool applies =
            ctl_readings[i].test && i != READING_MODEL && i != READING_UNUSED_STATUS;

        g_test_message("%s", ctl_readings[i].name);
        g_assert_cmpstr(harness_reading(chip, ctl_readings[i].name, "verdict"), ==,
                        applies ? "confirmed" : "not tested");
    }
    g_assert_cmpstr(harness_reading(chip, "mailbox", "evidence"), ==,
                    "it overran after 4 unread indications");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/selftest/recovers-a-tda9950-and-leaves-it-as-it-was",
                         GINT_TO_POINTER(SIM_TDA9950), test_default);
    g_test_add_data_func("/selftest/recovers-a-tda9951-and-leaves-it-as-it-was",
                         GINT_TO_POINTER(SIM_TDA9951), test_default);
    g_test_add_func("/selftest/named-tests-recover-the-other-switches", test_named);
    g_test_add_func("/selftest/confirms-every-reading-on-the-assumed-chip", test_assumed_chip);
    return g_test_run();
}
