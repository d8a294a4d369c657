/*
 * Tests finding, identifying and restoring a chip. Resetting a TDA9951 fails any of these tests,
 * because the simulator counts that as a violation.
 */
#include "support/cec.h"

#define WIRED "InterruptLine=INT\nStandbyLine=SBY\n"

static void assert_ready(TestFixture *fixture, TdadModel model)
{
    g_assert_cmpstr(tdad_chip_get_problem(fixture->chip), ==, "");
    g_assert_cmpint(tdad_chip_get_state(fixture->chip), ==, TDAD_STATE_READY);
    g_assert_cmpint(tdad_chip_get_model(fixture->chip), ==, model);
}

static void assert_unreachable(TestFixture *fixture, const char *words)
{
    g_assert_cmpint(tdad_chip_get_state(fixture->chip), ==, TDAD_STATE_UNREACHABLE);
    if (!strstr(tdad_chip_get_problem(fixture->chip), words))
        g_error("\"%s\" lacks \"%s\"", tdad_chip_get_problem(fixture->chip), words);
}

static void assert_hears(TestFixture *fixture)
{
    tdad_chip_set_addresses(fixture->chip, 1 << 4);
    test_forget(fixture);
    test_inject(fixture, "04:8f");
    test_pass(fixture, 200 * TDAD_MSEC);
    test_assert_chip_events(fixture, "04:81:04:8f ");
}

static void test_detects_tda9950(gconstpointer reading)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP,
                                                  .settings = WIRED, .simulation = reading);

    test_set(fixture, "chip.version=0x33");
    test_pass(fixture, TDAD_SEC);
    assert_ready(fixture, TDAD_MODEL_TDA9950);
    g_assert_cmpstr(tdad_chip_get_version(fixture->chip), ==, "3.3");
    assert_hears(fixture);
}

static void test_leaves_standby(gconstpointer reading)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP,
                                                  .settings = WIRED, .simulation = reading);

    test_assert_setting(fixture, "chip.standby", "yes");
    test_pass(fixture, 15 * TDAD_SEC);
    assert_ready(fixture, TDAD_MODEL_TDA9951);
    test_assert_setting(fixture, "chip.standby", "no");
    assert_hears(fixture);
}

static void test_keeps_set_clock(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                     .simulation = "rtc.time=1000000000");

    test_pass(fixture, 5 * TDAD_SEC + TDAD_SEC / 2);
    test_assert_setting(fixture, "chip.standby", "no");
    test_assert_setting(fixture, "rtc.time", "1000000005");
}

static void test_polarity(void)
{
    for (int i = 0; i < 8; i++) {
        const SimModel model = i & 1 ? SIM_TDA9951 : SIM_TDA9950;
        g_autoptr(TestFixture) fixture =
            TEST_FIXTURE(.model = model, .layers = TEST_LAYERS_CHIP,
                         .settings = i & 2 ? WIRED "InterruptActive=high" : WIRED,
                         .simulation = "chip.standby=no");

        if (model == SIM_TDA9951 && i & 4)
            test_set(fixture, "chip.default-interrupt-high=yes");
        test_pass(fixture, TDAD_SEC);
        assert_hears(fixture);
        test_assert_i2c(fixture,
                        "write 07 read 04:81:04:8f:??:??:??:??:??:??:??:??:??:??:??:??:??:??:??\n");
    }
}

static void test_wrong_model(void)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP,
                                                  .settings = WIRED "Model=tda9950");

    test_pass(fixture, 5 * TDAD_SEC);
    assert_ready(fixture, TDAD_MODEL_TDA9951);
}

static void test_absent_then_present(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                     .simulation = "chip.present=no");

    test_pass(fixture, TDAD_SEC / 2);
    assert_unreachable(fixture, "nothing answers at 0x34 on /dev/i2c-1");
    test_set(fixture, "chip.present=yes");
    test_pass(fixture, 2 * TDAD_SEC);
    assert_ready(fixture, TDAD_MODEL_TDA9950);
}

static void test_names_neighbour(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                     .simulation = "chip.address=0x35");

    test_pass(fixture, 3 * TDAD_SEC);
    assert_unreachable(fixture, "but 0x35 does; set Address=0x35");
}

static void test_foreign_chip(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                     .simulation = "chip.cer-needs-enable=no");

    test_set(fixture, "fault.error=0x77");
    test_pass(fixture, 3 * TDAD_SEC);
    assert_unreachable(fixture, "does not look like");
    g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "requestsWritten"), ==, 0);
    test_assert_setting(fixture, "chip.registers", "00:00:00:05");
}

static void test_plain_registers(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                     .simulation = "fault.pointer-advances=yes");

    test_pass(fixture, 3 * TDAD_SEC);
    assert_unreachable(fixture, "does not look like");
    g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "requestsWritten"), ==, 0);
    test_assert_setting(fixture, "chip.registers", "00:00:00:05");
}

static void test_constant_registers(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                     .simulation = "chip.version=0 fault.registers=00:00:00:00");

    test_pass(fixture, 3 * TDAD_SEC);
    assert_unreachable(fixture, "does not look like");
    test_assert_setting(fixture, "chip.registers", "00:00:00:00");
}

/*
 * The RTC read that identifies the model gets no answer, or the refusal that a TDA9950 would give.
 */
static void test_mistaken_model(gconstpointer answer)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP,
                     .settings = WIRED "Model=tda9950",
                     .simulation = "chip.standby=no fault.confirmation-lost=1");
    const TdadFrame frame = tdad_frame_cec((const uint8_t[]){0x40, 0x04}, 2);

    test_pass(fixture, 50 * TDAD_MSEC);
    test_set(fixture, answer);
    test_pass(fixture, 3 * TDAD_SEC);
    test_set(fixture, "fault.busy=yes");
    tdad_chip_request_async(fixture->chip, &frame, NULL, NULL, NULL);
    test_pass(fixture, 6 * TDAD_SEC);
    test_assert_setting(fixture, "chip.standby", "no");
}

static unsigned count_resets(TestFixture *fixture)
{
    g_auto(GStrv) transfers = sim_log_lines(sim_board_get_i2c_log(fixture->board));
    unsigned resets = 0;

    for (size_t i = 0; transfers[i]; i++)
        resets += g_str_has_prefix(transfers[i], "write 03:80");
    return resets;
}

static void test_stuck_tda9950(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP,
                     .settings = WIRED "Model=tda9950", .simulation = "fault.busy=until-reset");

    test_pass(fixture, 5 * TDAD_SEC);
    assert_ready(fixture, TDAD_MODEL_TDA9950);
    assert_hears(fixture);
}

/* A TDA9951 has only the addresses 0x34 and 0x35. */
static void test_stuck_at_tda9950_address(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP,
                     .settings = WIRED "Address=0x36",
                     .simulation = "chip.address=0x36 fault.busy=until-reset");

    test_pass(fixture, 5 * TDAD_SEC);
    assert_ready(fixture, TDAD_MODEL_TDA9950);
}

static void test_stuck_after_absence(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);

    test_set(fixture, "chip.present=no");
    test_pass(fixture, 10 * TDAD_SEC);
    test_set(fixture, "chip.present=yes fault.busy=until-reset");
    test_pass(fixture, 6 * TDAD_SEC);
    assert_ready(fixture, TDAD_MODEL_TDA9950);
}

static void test_stuck_despite_reset(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP,
                     .settings = WIRED "Model=tda9950", .simulation = "fault.busy=yes");

    test_pass(fixture, 10 * TDAD_SEC);
    assert_unreachable(fixture, "switch its power off and on");
    test_set(fixture, "fault.busy=until-reset");
    test_pass(fixture, 7 * TDAD_SEC);
    assert_ready(fixture, TDAD_MODEL_TDA9950);
}

static void test_stuck_unknown_model(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                     .simulation = "fault.busy=until-reset");

    test_pass(fixture, 5 * TDAD_SEC);
    assert_unreachable(fixture, "set Model=tda9950");
    g_assert_cmpuint(count_resets(fixture), ==, 0);
}

static void test_stuck_tda9951(void)
{
    static const char *const models[] = {"Model=auto", "Model=tda9950", "Model=tda9951"};
    static const char *const states[] = {"chip.standby=yes", "chip.standby=no",
                                         "chip.battery-answers=yes chip.power=battery"};

    for (size_t i = 0; i < G_N_ELEMENTS(models) * G_N_ELEMENTS(states); i++) {
        g_autoptr(TestFixture) fixture =
            TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP,
                         .settings = models[i % G_N_ELEMENTS(models)],
                         .simulation = "fault.busy=until-reset");

        test_set(fixture, states[i / G_N_ELEMENTS(models)]);
        test_pass(fixture, 12 * TDAD_SEC);
        assert_unreachable(fixture, "switch its power off and on");
    }
}

/* `state` is what an earlier driver, or a crash, has left in the chip. */
static void test_left_state(gconstpointer state)
{
    for (SimModel model = SIM_TDA9950; model <= SIM_TDA9951; model++) {
        g_autoptr(TestFixture) fixture =
            TEST_FIXTURE(.model = model, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                         .simulation = "chip.standby=no");

        test_set(fixture, state);
        test_pass(fixture, TDAD_SEC);
        assert_ready(fixture, model == SIM_TDA9950 ? TDAD_MODEL_TDA9950 : TDAD_MODEL_TDA9951);
        test_assert_setting(fixture, "chip.registers", "40:00:00:15");
        test_assert_chip_events(fixture, "");
        assert_hears(fixture);
    }
}

static void test_dead_bits(gconstpointer reading)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP,
                                                  .settings = WIRED, .simulation = reading);

    test_pass(fixture, 20 * TDAD_SEC);
    g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "settingsLosses"), ==, 0);
    assert_hears(fixture);
    test_set(fixture, "fault.watchdog=silent");
    test_pass(fixture, 10 * TDAD_SEC);
    assert_hears(fixture);
}

static void test_second_owner(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);
    g_autoptr(TdadChip) second = tdad_chip_new(&fixture->context, TDAD_BOARD(fixture->board),
                                               tdad_chip_get_config(fixture->chip));

    test_pass(fixture, 3 * TDAD_SEC);
    g_assert_cmpint(tdad_chip_get_state(second), ==, TDAD_STATE_UNREACHABLE);
    assert_ready(fixture, TDAD_MODEL_TDA9950);
    tdad_chip_close(fixture->chip);
    test_pass(fixture, 3 * TDAD_SEC);
    g_assert_cmpint(tdad_chip_get_state(second), ==, TDAD_STATE_READY);
}

/* `fault` holds the simulator settings that start and end a fault, separated by "|". */
static void test_recovers(gconstpointer fault)
{
    g_auto(GStrv) steps = g_strsplit(fault, "|", 2);

    for (SimModel model = strstr(fault, "battery") ? SIM_TDA9951 : SIM_TDA9950;
         model <= SIM_TDA9951; model++) {
        g_autoptr(TestFixture) fixture = test_cec_start_bus(model);

        test_set(fixture, steps[0]);
        test_pass(fixture, *steps[1] ? 10 * TDAD_SEC : 0);
        test_set(fixture, steps[1]);
        test_pass(fixture, 6 * TDAD_SEC);
        assert_ready(fixture, model == SIM_TDA9950 ? TDAD_MODEL_TDA9950 : TDAD_MODEL_TDA9951);
        test_assert_setting(fixture, "chip.standby", "no");
        test_assert_setting(fixture, "chip.registers", "40:00:10:15");
        assert_hears(fixture);
    }
}

static void test_one_failed_transfer(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);

    test_set(fixture, "fault.i2c-nack=1");
    test_pass(fixture, 6 * TDAD_SEC);
    test_assert_chip_events(fixture, "transfer-failed ");
    test_assert_wire(fixture, "");
    assert_hears(fixture);
}

static void test_wanted_standby_stays(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);

    g_assert_true(tdad_chip_enter_standby(fixture->chip, NULL));
    g_assert_true(tdad_chip_is_in_standby(fixture->chip));
    test_set(fixture, "fault.watchdog=silent");
    test_pass(fixture, 20 * TDAD_SEC);
    assert_ready(fixture, TDAD_MODEL_TDA9951);
    test_assert_setting(fixture, "chip.standby", "yes");
    test_assert_setting(fixture, "chip.registers", "40:00:10:15");
}

static void test_adopts_busy_chip(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);
    const TdadFrame frame = tdad_frame_cec((const uint8_t[]){0x48, 0x04}, 2);

    tdad_chip_set_enabled(fixture->chip, TDAD_CCR_RC5 | TDAD_CCR_VFD, true);
    tdad_chip_request_async(fixture->chip, &frame, NULL, NULL, NULL);
    test_pass(fixture, 10 * TDAD_MSEC);
    test_fixture_stop(fixture);
    fixture->layers = TEST_LAYERS_CHIP;
    test_fixture_start(fixture);
    test_pass(fixture, TDAD_SEC);
    assert_ready(fixture, TDAD_MODEL_TDA9951);
    test_assert_setting(fixture, "chip.registers", "64:00:00:15");
    test_assert_chip_events(fixture, "");
}

static void test_closing(void)
{
    g_autoptr(TestFixture) old = test_cec_start_bus(SIM_TDA9950);
    g_autoptr(TestFixture) new = test_cec_start_bus(SIM_TDA9951);

    tdad_chip_close(old->chip);
    tdad_chip_close(new->chip);
    test_assert_setting(old, "chip.registers", "40:00:00:15");
    test_assert_setting(new, "chip.registers", "40:00:10:15");
}

/* Adds the tests that run several times, each with other simulator settings. */
static void add_cases(void)
{
    static const struct {
        const char *path;
        const char *data;
        GTestDataFunc test;
    } cases[] = {
        {"detects-tda9950/by-81h", "chip.off-before-bad-request=no", test_detects_tda9950},
        {"detects-tda9950/by-80h", "chip.off-before-bad-request=yes", test_detects_tda9950},
        {"leaves-standby/with-confirmations", "chip.standby-confirms=yes", test_leaves_standby},
        {"leaves-standby/without-them", "chip.standby-confirms=no", test_leaves_standby},
        {"detects-tda9950/that-ignores-requests-while-off", "chip.while-off=ignores",
         test_detects_tda9950},
        {"leaves-standby/if-it-refuses-while-off", "chip.while-off=refuses", test_leaves_standby},
        {"tda9951-is-not-reset/after-a-lost-answer", "", test_mistaken_model},
        {"tda9951-is-not-reset/after-a-wrong-answer", "fault.frame=03:01:81", test_mistaken_model},
        {"bit-that-reads-as-0-is-no-reset/in-ccr", "chip.dead-bits=0x4000", test_dead_bits},
        {"bit-that-reads-as-0-is-no-reset/in-cconr", "chip.dead-bits=0x10", test_dead_bits},
        {"adopts-chip/with-ackh-bit-7-set", "fault.registers=40:80:10:05", test_left_state},
        {"adopts-chip/that-is-off-with-every-address", "fault.registers=00:ff:ff:00",
         test_left_state},
        {"adopts-chip/with-unused-bits-set", "fault.registers=42:00:00:ef", test_left_state},
        {"adopts-chip/with-unread-confirmations",
         "fault.frame=03:01:00 fault.frame=03:05:00 fault.frame=03:01:81", test_left_state},
        {"adopts-chip/with-an-overrun-pending",
         "fault.registers=40:00:10:15 fault.frame=04:81:04:8f fault.error=3", test_left_state},
        {"adopts-chip/with-a-watchdog-reset-pending", "fault.registers=40:00:10:15 fault.error=1",
         test_left_state},
        {"recovers/from-absence", "chip.present=no|chip.present=yes", test_recovers},
        {"recovers/from-power-loss", "chip.power=off|chip.power=mains", test_recovers},
        {"recovers/from-battery", "chip.power=battery|chip.power=mains", test_recovers},
        {"recovers/from-hung-bus", "fault.i2c-timeout=yes|fault.i2c-timeout=no", test_recovers},
        {"recovers/from-silent-reset", "fault.watchdog=silent|", test_recovers},
        {"recovers/from-reported-reset", "fault.watchdog=reported|", test_recovers},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/startup/", cases[i].path, NULL);

        g_test_add_data_func(path, cases[i].data, cases[i].test);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_cases();
    g_test_add_func("/startup/leaving-standby-keeps-a-set-clock", test_keeps_set_clock);
    g_test_add_func("/startup/int-works-with-either-polarity", test_polarity);
    g_test_add_func("/startup/detection-overrules-a-wrong-model", test_wrong_model);
    g_test_add_func("/startup/absent-chip-is-picked-up", test_absent_then_present);
    g_test_add_func("/startup/chip-at-another-address-is-named", test_names_neighbour);
    g_test_add_func("/startup/foreign-chip-is-never-written", test_foreign_chip);
    g_test_add_func("/startup/part-with-one-value-everywhere-is-never-written",
                    test_constant_registers);
    g_test_add_func("/startup/part-with-plain-registers-is-never-written", test_plain_registers);
    g_test_add_func("/startup/stuck-busy/tda9950-is-reset", test_stuck_tda9950);
    g_test_add_func("/startup/stuck-busy/address-0x36-shows-a-tda9950",
                    test_stuck_at_tda9950_address);
    g_test_add_func("/startup/stuck-busy/returning-tda9950-is-reset", test_stuck_after_absence);
    g_test_add_func("/startup/stuck-busy/failed-reset-is-reported-and-repeated",
                    test_stuck_despite_reset);
    g_test_add_func("/startup/stuck-busy/unknown-model-is-not-reset", test_stuck_unknown_model);
    g_test_add_func("/startup/stuck-busy/tda9951-is-never-reset", test_stuck_tda9951);
    g_test_add_func("/startup/second-owner-waits-for-the-first", test_second_owner);
    g_test_add_func("/startup/one-failed-transfer-loses-nothing", test_one_failed_transfer);
    g_test_add_func("/startup/wanted-standby-outlasts-a-reset", test_wanted_standby_stays);
    g_test_add_func("/startup/chip-is-adopted-in-mid-transmission", test_adopts_busy_chip);
    g_test_add_func("/startup/only-a-tda9951-keeps-its-addresses-at-exit", test_closing);
    return g_test_run();
}
