/* Tests ResetLine= and resets on request, and that nothing else resets a possible TDA9951. */
#include "support/fixture.h"

#define WIRED "InterruptLine=INT\nResetLine=RST\n"

static TestFixture *start(SimModel model, const char *settings, const char *simulation)
{
    TestFixture *fixture = TEST_FIXTURE(.model = model, .layers = TEST_LAYERS_CHIP,
                                        .settings = settings, .simulation = simulation);

    tdad_chip_set_addresses(fixture->chip, 1 << 4);
    test_pass(fixture, 5 * TDAD_SEC);
    return fixture;
}

static void assert_ready_after(TestFixture *fixture, int64_t duration)
{
    test_pass(fixture, duration);
    g_assert_cmpint(tdad_chip_get_state(fixture->chip), ==, TDAD_STATE_READY);
    test_assert_settings(fixture, "chip.standby=no chip.registers=40:00:10:15");
}

static void assert_refused(TestFixture *fixture, bool confirmed, TdadError code, const char *words)
{
    g_autoptr(GError) error = NULL;

    g_assert_false(tdad_chip_reset(fixture->chip, confirmed, &error));
    g_assert_error(error, TDAD_ERROR, (int)code);
    g_assert_nonnull(strstr(error->message, words));
    test_assert_settings(fixture, "chip.pin-resets=0");
}

static void test_no_pulse(void)
{
    g_autoptr(TestFixture) fixture = start(SIM_TDA9951, WIRED, NULL);

    test_fixture_stop(fixture);
    test_fixture_start(fixture);
    test_pass(fixture, 5 * TDAD_SEC);
    test_assert_settings(fixture, "chip.pin-resets=0");
}

static void test_silent_tda9950(void)
{
    g_autoptr(TestFixture) fixture = start(SIM_TDA9950, WIRED, NULL);

    for (int resets = 1; resets <= 2; resets++) {
        test_set(fixture, "fault.hung=yes");
        assert_ready_after(fixture, 8 * TDAD_SEC);
        test_assert_setting(fixture, "chip.pin-resets", "%d", resets);
    }
}

static void test_silent_at_start(void)
{
    g_autoptr(TestFixture) fixture = start(SIM_TDA9950, WIRED "Model=tda9950\n", "fault.hung=yes");

    assert_ready_after(fixture, 0);
}

static void test_absent(void)
{
    g_autoptr(TestFixture) fixture = start(SIM_TDA9950, WIRED "Model=tda9950\n", "chip.present=no");

    test_pass(fixture, 90 * TDAD_SEC);
    test_assert_settings(fixture, "chip.pin-resets=2");
}

static void test_possible_tda9951(void)
{
    static const char *const cases[][2] = {
        {WIRED, NULL},
        {WIRED, "fault.hung=yes"},
        {WIRED, "fault.busy=yes"},
        {WIRED "Model=tda9950\n", NULL},
        {WIRED "Model=tda9950\n", "fault.busy=yes"},
        {WIRED "Model=tda9950\nAddress=0x35\n", NULL},
        {WIRED "Model=tda9950\nStandbyLine=SBY\n", "fault.hung=yes"},
        {WIRED "Address=0x36\n", "fault.hung=yes"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestFixture) fixture = start(SIM_TDA9951, cases[i][0], cases[i][1]);

        test_set(fixture, "fault.hung=yes");
        test_pass(fixture, 70 * TDAD_SEC);
        assert_refused(fixture, false, TDAD_ERROR_CONSENT_REQUIRED, "cuts the power");
    }
}

static void test_other_owner(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP,
                     .settings = WIRED "Model=tda9950\n", .stopped = true);
    g_autoptr(TdadI2c) owner =
        tdad_board_open_i2c(TDAD_BOARD(fixture->board), "", 0x34, TDAD_I2C_EXCLUSIVE, NULL);

    g_assert_nonnull(owner);
    test_fixture_start(fixture);
    test_pass(fixture, 5 * TDAD_SEC);
    assert_refused(fixture, true, TDAD_ERROR_UNREACHABLE, "has an owner");
}

static void test_request_tda9950(void)
{
    g_autoptr(TestFixture) fixture = start(SIM_TDA9950, NULL, NULL);

    g_assert_true(tdad_chip_reset(fixture->chip, false, NULL));
    test_assert_settings(fixture, "chip.registers=00:00:00:05");
    assert_ready_after(fixture, TDAD_SEC);
    test_set(fixture, "fault.hung=yes");
    assert_refused(fixture, false, TDAD_ERROR_UNREACHABLE, "ResetLine=");
}

static void test_request_tda9951(gconstpointer settings)
{
    g_autoptr(TestFixture) fixture = start(SIM_TDA9951, settings, NULL);

    assert_refused(fixture, false, TDAD_ERROR_CONSENT_REQUIRED, "cuts the power");
    if (settings)
        test_set(fixture, "fault.hung=yes");
    test_pass(fixture, 5 * TDAD_SEC);
    g_assert_true(tdad_chip_reset(fixture->chip, true, NULL));
    test_assert_violation(fixture, settings ? "RST_N of a TDA9951" : "RESET of a TDA9951");
    test_assert_settings(fixture, "chip.standby=yes");
    assert_ready_after(fixture, 5 * TDAD_SEC);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/reset/requesting-the-line-does-not-pulse-it", test_no_pulse);
    g_test_add_func("/reset/silent-tda9950-is-reset", test_silent_tda9950);
    g_test_add_func("/reset/named-tda9950-is-reset-at-start", test_silent_at_start);
    g_test_add_func("/reset/absent-chip-is-reset-once-a-minute", test_absent);
    g_test_add_func("/reset/possible-tda9951-is-left-alone", test_possible_tda9951);
    g_test_add_func("/reset/chip-of-another-owner-is-left-alone", test_other_owner);
    g_test_add_func("/reset/tda9950-needs-no-confirmation", test_request_tda9950);
    g_test_add_data_func("/reset/tda9951-by-its-bit", NULL, test_request_tda9951);
    g_test_add_data_func("/reset/tda9951-by-its-line", WIRED, test_request_tda9951);
    return g_test_run();
}
