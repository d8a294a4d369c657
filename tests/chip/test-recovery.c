/* Tests recovery from faults that overlap, or that occur at an awkward moment. */
#include "support/cec.h"

#define WIRED "InterruptLine=INT\nStandbyLine=SBY\n"

static void request(TestFixture *fixture, TdadFrame frame)
{
    tdad_chip_request_async(fixture->chip, &frame, NULL, NULL, NULL);
}

static void assert_awake_after(TestFixture *fixture, int64_t duration)
{
    test_pass(fixture, duration);
    test_assert_setting(fixture, "chip.standby", "no");
    g_assert_cmpint(tdad_chip_get_state(fixture->chip), ==, TDAD_STATE_READY);
}

static void test_busy_after_confirmation(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);

    request(fixture, tdad_frame_key_states());
    test_pass(fixture, TDAD_MSEC);
    test_set(fixture, "fault.busy=yes");
    tdad_chip_check(fixture->chip);
    request(fixture, tdad_frame_key_states());
    test_pass(fixture, 50 * TDAD_MSEC);
    g_assert_cmpuint(sim_log_count(sim_board_get_violations(fixture->board)), ==, 0);
}

/* A reset inverts INT's polarity. The resulting edge makes the driver check the chip. */
static void test_reset_behind_doubted_edge(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP,
                     .settings = "InterruptLine=INT\nInterruptActive=high\n",
                     .simulation = "chip.standby=no");

    test_pass(fixture, TDAD_SEC);
    test_set(fixture, "fault.interrupt=stuck-on");
    test_pass(fixture, TDAD_SEC);
    test_set(fixture, "fault.watchdog=silent");
    assert_awake_after(fixture, 3 * TDAD_SEC);
}

static void test_clock_set_after_waiting(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);
    g_autofree char *time = NULL;

    test_set(fixture, "fault.confirmation-lost=1");
    request(fixture, tdad_frame_cec((const uint8_t[]){0x40, 0x04}, 2));
    test_pass(fixture, TDAD_MSEC);
    request(fixture, tdad_frame_rtc_set(1900000000));
    test_pass(fixture, 10 * TDAD_SEC);
    time = sim_board_get(fixture->board, "rtc.time", NULL);
    g_assert_cmpint(ABS(g_ascii_strtoll(time, NULL, 10) - 1900000010), <=, 1);
}

static void test_short_spell_on_battery(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);

    test_set(fixture, "chip.battery-answers=no chip.power=battery");
    test_pass(fixture, 10 * TDAD_MSEC);
    test_set(fixture, "chip.power=mains");
    assert_awake_after(fixture, 3 * TDAD_SEC);
}

static void test_reset_in_mute_standby(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);

    g_assert_true(tdad_chip_enter_standby(fixture->chip, NULL));
    test_set(fixture, "chip.standby-confirms=no fault.watchdog=silent");
    assert_awake_after(fixture, 10 * TDAD_SEC);
}

static void test_leaves_mute_standby_soon(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                     .simulation = "chip.standby-confirms=no");

    assert_awake_after(fixture, 4500 * TDAD_MSEC);
}

static void test_message_in_mute_standby(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);
    const TdadFrame keys = tdad_frame_key_states();
    const TdadFrame message = tdad_frame_cec((const uint8_t[]){0x40, 0x8f}, 2);

    g_assert_true(tdad_chip_enter_standby(fixture->chip, NULL));
    test_set(fixture, "chip.standby-confirms=no");
    tdad_chip_request_async(fixture->chip, &keys, NULL, NULL, NULL);
    test_pass(fixture, TDAD_SEC);
    tdad_chip_request_async(fixture->chip, &message, NULL, NULL, NULL);
    test_pass(fixture, 10 * TDAD_MSEC);
    tdad_chip_leave_standby_async(fixture->chip, NULL, NULL);
    assert_awake_after(fixture, 4500 * TDAD_MSEC);
}

static void test_reset_while_waking(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                     .simulation = "chip.standby=yes");

    test_pass(fixture, 500 * TDAD_MSEC);
    test_set(fixture, "chip.reset-time=10 fault.watchdog=silent");
    assert_awake_after(fixture, 2300 * TDAD_MSEC);
}

static void test_wake_is_soon_tried_again(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                     .simulation = "chip.standby=yes");

    test_pass(fixture, 100);
    test_set(fixture, "fault.busy=yes");
    test_pass(fixture, 5500 * TDAD_MSEC);
    test_set(fixture, "fault.busy=no");
    assert_awake_after(fixture, 3100 * TDAD_MSEC);
}

static void test_stray_frame_while_identifying(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);

    test_set(fixture, "fault.confirmation-lost=1 chip.watchdog-resets=registers");
    test_set(fixture, "fault.watchdog=reported");
    test_pass(fixture, 100 * TDAD_MSEC);
    test_set(fixture, "fault.frame=03:01:81");
    assert_awake_after(fixture, TDAD_SEC);
    g_assert_cmpint(tdad_chip_get_model(fixture->chip), ==, TDAD_MODEL_TDA9951);
}

static void test_failed_wake(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP, .settings = WIRED,
                     .simulation = "chip.standby=yes");

    /* This is just after the request that identifies the model. */
    test_pass(fixture, 100);
    test_set(fixture, "fault.result=0x81");
    assert_awake_after(fixture, 6 * TDAD_SEC);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/recovery/busy-is-heeded-just-after-a-confirmation",
                    test_busy_after_confirmation);
    g_test_add_func("/recovery/reset-may-be-found-at-an-edge-of-an-untrusted-line",
                    test_reset_behind_doubted_edge);
    g_test_add_func("/recovery/clock-is-set-right-by-a-request-that-waited",
                    test_clock_set_after_waiting);
    g_test_add_func("/recovery/short-mains-outage-does-not-end-in-standby",
                    test_short_spell_on_battery);
    g_test_add_func("/recovery/chip-that-confirms-nothing-in-standby-is-woken-to-be-restored",
                    test_reset_in_mute_standby);
    g_test_add_func("/recovery/standby-without-confirmations-is-left-within-5-s",
                    test_leaves_mute_standby_soon);
    g_test_add_func("/recovery/one-stray-frame-does-not-change-the-model",
                    test_stray_frame_while_identifying);
    g_test_add_func("/recovery/leaving-standby-is-tried-again", test_failed_wake);
    g_test_add_func("/recovery/message-does-not-hold-up-leaving-a-standby-without-confirmations",
                    test_message_in_mute_standby);
    g_test_add_func("/recovery/reset-while-waking-is-noticed-at-once", test_reset_while_waking);
    g_test_add_func("/recovery/wake-that-failed-is-tried-again-within-a-second",
                    test_wake_is_soon_tried_again);
    return g_test_run();
}
