/* Tests CountedReads=yes, with each kind of I2C controller that the simulator can play. */
#include "support/fixture.h"
#include "support/match.h"

#define KEY_PRESS "fault.frame=05:81:04:44:01"

static GLogWriterOutput record_warning(GLogLevelFlags level, const GLogField *fields, gsize count,
                                       gpointer warnings)
{
    if (level & G_LOG_LEVEL_WARNING) {
        g_autofree char *text = g_log_writer_format_fields(level, fields, count, FALSE);

        g_string_append(warnings, text);
    }
    return g_log_writer_default(level, fields, count, NULL);
}

static TestFixture *start(const char *simulation)
{
    TestFixture *fixture =
        TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP,
                     .settings = "InterruptLine=INT\nCountedReads=yes\n", .simulation = simulation);

    test_pass(fixture, TDAD_SEC);
    return fixture;
}

static void test_key_press(void)
{
    g_autoptr(TestFixture) fixture = start(NULL);

    test_forget(fixture);
    test_set(fixture, KEY_PRESS);
    test_pass(fixture, TDAD_MSEC);
    test_assert_i2c(fixture, "write 07 read 05:81:04:44:01:ff\n");
    test_assert_chip_events(fixture, "05:81:04:44:01 ");
}

static void test_off_by_default(void)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP);

    test_pass(fixture, TDAD_SEC);
    test_set(fixture, KEY_PRESS);
    test_pass(fixture, 100 * TDAD_MSEC);
    test_assert_i2c(fixture, "*write 07 read 05:81:04:44:01:ff:ff:*");
}

static void test_every_length(void)
{
    g_autoptr(TestFixture) fixture = start(NULL);
    g_autoptr(GString) expected = g_string_new(NULL);

    test_forget(fixture);
    for (unsigned count = 3; count <= 18; count++) {
        g_autoptr(GString) frame = g_string_new(NULL);

        g_string_printf(frame, "%02x:81", count);
        for (unsigned i = 2; i < count; i++)
            g_string_append_printf(frame, ":%02x", i);
        test_set_value(fixture, "fault.frame", frame->str);
        g_string_append_printf(expected, "%s ", frame->str);
    }
    test_pass(fixture, 100 * TDAD_MSEC);
    test_assert_chip_events(fixture, expected->str);
}

static void test_missing(gconstpointer data)
{
    GString *warnings = (GString *)data;

    g_string_truncate(warnings, 0);

    g_autoptr(TestFixture) fixture = start("i2c.counted-reads=no");

    test_set(fixture, KEY_PRESS " fault.frame=03:81:04");
    test_pass(fixture, TDAD_SEC);
    test_assert_chip_events(fixture, "05:81:04:44:01 03:81:04 ");
    test_assert_match(warnings->str, "*cannot do SMBus block reads*");
    g_assert_false(g_pattern_match_simple("*WARNING*WARNING*", warnings->str));
}

/*
 * With a controller that ends counted reads early, the only frame that is lost is the answer to the
 * driver's own request.
 */
static void test_stops_short(void)
{
    g_autoptr(TestFixture) fixture = start("i2c.counted-reads=short");

    test_assert_violation(fixture, "selector 01h is lost");
    test_pass(fixture, 10 * TDAD_SEC);
    test_forget(fixture);
    test_set(fixture, KEY_PRESS);
    test_pass(fixture, TDAD_MSEC);
    test_assert_chip_events(fixture, "05:81:04:44:01 ");
}

static void test_bad_count(gconstpointer controller)
{
    g_autoptr(TestFixture) fixture = start(controller);

    test_forget(fixture);
    test_set(fixture, "fault.frame=ff:81:04 fault.frame=14:81:04 " KEY_PRESS " fault.frame=21:81");
    test_pass(fixture, 10 * TDAD_MSEC);
    test_assert_chip_events(fixture,
                            "malformed-frame malformed-frame 05:81:04:44:01 malformed-frame ");
}

/* Some controllers cope badly with a count of 0, so a stuck INT line must not cause many. */
static void test_empty(gconstpointer controller)
{
    g_autoptr(TestFixture) fixture = start(controller);
    g_autofree char *log = NULL;

    test_forget(fixture);
    test_set(fixture, "fault.interrupt=stuck-on");
    test_pass(fixture, 3 * TDAD_SEC);
    test_assert_chip_events(fixture, "");
    log = sim_log_text(sim_board_get_i2c_log(fixture->board));
    g_assert_nonnull(strstr(log, "write 07"));
    g_assert_true(strstr(log, "write 07") == g_strrstr(log, "write 07"));
    test_set(fixture, KEY_PRESS);
    test_pass(fixture, 100 * TDAD_MSEC);
    test_assert_chip_events(fixture, "*05:81:04:44:01 ");
}

int main(int argc, char **argv)
{
    g_autoptr(GString) warnings = g_string_new(NULL);

    g_test_init(&argc, &argv, NULL);
    g_log_set_writer_func(record_warning, warnings, NULL);
    g_test_add_func("/counted-reads/key-press-takes-one-short-transfer", test_key_press);
    g_test_add_func("/counted-reads/are-off-by-default", test_off_by_default);
    g_test_add_func("/counted-reads/queued-frames-of-every-length-arrive", test_every_length);
    g_test_add_data_func("/counted-reads/controller-without-them-falls-back", warnings,
                         test_missing);
    g_test_add_func("/counted-reads/controller-that-stops-short-falls-back", test_stops_short);
    g_test_add_data_func("/counted-reads/refused-count-is-a-malformed-frame", "i2c.bad-count=fails",
                         test_bad_count);
    g_test_add_data_func("/counted-reads/replaced-count-is-a-malformed-frame", "i2c.bad-count=one",
                         test_bad_count);
    g_test_add_data_func("/counted-reads/refused-zero-is-no-fault", "i2c.bad-count=fails",
                         test_empty);
    g_test_add_data_func("/counted-reads/replaced-zero-is-no-fault", "i2c.bad-count=one",
                         test_empty);
    return g_test_run();
}
