/* Starts the fixture for tests of keys and the display, and checks key events and requests. */
#include "support/keys-display.h"

#include "support/match.h"

#define DAY_SECONDS 86400
#define INFRARED_REPEAT (114 * TDAD_MSEC)

TestFixture *test_panel_start(void)
{
    TestFixture *fixture =
        TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP,
                     .settings = "Model=tda9951\nRetries=0\nInterruptLine=INT\nStandbyLine=SBY",
                     .simulation = "chip.standby=no", .stopped = true);

    tdad_clock_jump(fixture->clock, (DAY_SECONDS - TEST_T0 % DAY_SECONDS) * TDAD_SEC);
    test_fixture_start(fixture);
    test_assert_keys(fixture, TDAD_SEC, "");
    g_assert_cmpint(tdad_chip_get_state(fixture->chip), ==, TDAD_STATE_READY);
    test_forget(fixture);
    return fixture;
}

void test_press_infrared(TestFixture *fixture, SimInfraredFrame frame, unsigned frames)
{
    for (unsigned i = 0; i < frames; i++) {
        sim_chip_receive_infrared(fixture->sim_chip, &frame);
        test_pass(fixture, INFRARED_REPEAT);
    }
}

void test_press_panel_key(TestFixture *fixture, uint8_t key)
{
    sim_chip_set_key(fixture->sim_chip, key, true);
    test_pass(fixture, 100 * TDAD_MSEC);
    sim_chip_set_key(fixture->sim_chip, key, false);
    test_pass(fixture, 100 * TDAD_MSEC);
}

void test_assert_keys(TestFixture *fixture, int64_t duration, const char *pattern)
{
    test_pass(fixture, duration);
    test_take_match(fixture->keys, pattern);
    fixture->keys_since = tdad_clock_now(fixture->clock);
}

void test_assert_requests(TestFixture *fixture, const char *pattern)
{
    g_autofree char *frames = NULL;

    test_pass(fixture, TDAD_SEC);
    frames = test_board_take_requests(fixture->board, "*");
    test_assert_match(frames, pattern);
}
