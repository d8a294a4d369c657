/* Tests that when a CEC call fails because of the box's own state, the error names that cause. */
#include "support/cec.h"

static TestFixture *start(SimModel model, const char *simulation)
{
    TestFixture *fixture =
        TEST_FIXTURE(.model = model, .layers = TEST_LAYERS_CEC_DEVICE, .simulation = simulation,
                     .settings = "PhysicalAddress=1.0.0.0\nAutoScan=no\n");

    test_allow_warnings();
    test_pass(fixture, 10 * TDAD_SEC);
    return fixture;
}

static void test_standby(void)
{
    static const char *const calls[] = {"QueryPower(0)", "Wake(0)", "TakeInput()", "Standby(0)"};
    g_autoptr(TestFixture) fixture = start(SIM_TDA9951, NULL);

    g_assert_true(tdad_chip_enter_standby(fixture->chip, NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++)
        test_cec_call(fixture, calls[i], "Timeout: *chip is in Standby*tdactl sleep leave*");
}

static void test_battery(void)
{
    static const char *const calls[] = {"QueryPower(0)", "Wake(0)", "Standby(0)", "QueryAudio()"};
    g_autoptr(TestFixture) fixture = start(SIM_TDA9951, NULL);

    test_set(fixture, "chip.power=battery");
    test_pass(fixture, 10 * TDAD_SEC);
    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++)
        test_cec_call(fixture, calls[i], "*: *on its battery*");
}

static void test_line_low(void)
{
    g_autoptr(TestFixture) fixture = start(SIM_TDA9950, "fault.wire-low=yes");

    test_cec_call(fixture, "QueryPower(0)", "NoLogicalAddress: *holds it low*");
    test_set(fixture, "fault.wire-low=no tv.silent=yes");
    test_pass(fixture, 10 * TDAD_SEC);
    test_cec_call(fixture, "QueryPower(0)", "Timeout: *TV did not reply*");
}

static void test_unreachable(void)
{
    g_autoptr(TestFixture) fixture = start(SIM_TDA9950, "chip.present=no");

    test_cec_call(fixture, "QueryPower(0)", "NoLogicalAddress: *nothing answers at 0x34*");
}

static void test_port_off(void)
{
    g_autoptr(TestFixture) fixture = start(SIM_TDA9950, "tv.ignore-wake=yes");
    char *result = NULL;

    test_cec_begin(fixture, "Wake(0)", &result);
    test_pass(fixture, TDAD_SEC);
    tdad_cec_bus_set_down_reason(fixture->bus, "the port is off");
    test_cec_await(fixture, &result, "Timeout: *the port is off");
    tdad_cec_addresses_reallocate(fixture->addresses);
    test_pass(fixture, TDAD_SEC);
    test_cec_call(fixture, "QueryPower(0)", "*: *the port is off");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/causes/standby-is-not-blamed-on-the-tv", test_standby);
    g_test_add_func("/causes/battery-is-not-blamed-on-the-tv", test_battery);
    g_test_add_func("/causes/low-line-is-not-blamed-on-the-address", test_line_low);
    g_test_add_func("/causes/missing-chip-is-not-blamed-on-the-cable", test_unreachable);
    g_test_add_func("/causes/port-that-goes-off-is-not-blamed-on-the-tv", test_port_off);
    return g_test_run();
}
