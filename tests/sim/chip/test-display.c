/* Tests the simulated TDA9951's display against section 8.12 of the data sheet. */
#include "support/registers.h"

/* Configures two grids of nine segments, which take four bytes. */
#define CONFIGURE "07:02:00:02:09:00:01"

static void configure(TestFixture *fixture, size_t grids, unsigned segments, const char *result)
{
    g_autofree char *bytes = g_strdup_printf("07:02:00:%02zx:%02x:03:00", grids, segments);

    test_registers_request(fixture, bytes, result);
}

static void test_limits(void)
{
    /* The most segments per grid, and the requests that they need, for 1, 2, 3 and more grids. */
    static const unsigned rows[][2] = {
        {255, 3}, {248, 5}, {157, 4}, {121, 5}, {95, 4}, {74, 4}, {73, 5},
        {54, 4},  {53, 5},  {40, 4},  {39, 4},  {28, 4}, {27, 4}, {26, 4},
        {17, 3},  {16, 3},  {15, 3},  {14, 3},  {13, 3}, {12, 3}, {7, 2},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);
        size_t length;

        if (rows[i][0] < UINT8_MAX)
            configure(fixture, i + 1, rows[i][0] + 1, "03:03:b3");
        configure(fixture, i + 1, rows[i][0], "03:03:00");
        sim_chip_get_display(fixture->sim_chip, &length);
        g_assert_cmpuint((length + 14) / 15, ==, rows[i][1]);
    }
}

static void test_results(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_request(fixture, "05:02:01:80:ff", "03:03:b7");
    test_registers_request(fixture, "07:02:02:02:09:00:01", "03:03:b0");
    configure(fixture, 0, 1, "03:03:b1");
    configure(fixture, 22, 1, "03:03:b1");
    test_set(fixture, "display.most-grids=20");
    configure(fixture, 21, 1, "03:03:b1");
    configure(fixture, 2, 0, "03:03:b2");
    test_registers_request(fixture, "07:02:00:02:09:04:01", "03:03:b4");
    test_registers_request(fixture, "07:02:00:02:09:00:02", "03:03:b5");
    test_registers_request(fixture, "07:02:00:01:20:04:01", "03:03:00");
    test_registers_request(fixture, "06:02:01:83:ff:ff", "03:03:b6");
    test_registers_request(fixture, "04:02:01:80", "03:03:81");
    test_assert_violation(fixture, "count of 4");
}

static void test_once(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_request(fixture, CONFIGURE, "03:03:00");
    configure(fixture, 1, 8, "03:03:00");
    test_set(fixture, "display.second-refused=yes");
    configure(fixture, 1, 8, "03:03:81");
    test_set(fixture, "display.survives-reset=yes fault.watchdog=silent");
    test_assert_setting(fixture, "display.configuration", "02:09:00:01");
    test_set(fixture, "chip.power=off chip.power=mains display.off-reported=yes");
    configure(fixture, 1, 8, "03:03:80");
    test_assert_setting(fixture, "display.configuration", "01:08:03:00");
}

static void count(unsigned *changes)
{
    ++*changes;
}

static void test_series(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);
    unsigned changes = 0;

    test_set(fixture, "display.configuration=02:09:00:01");
    g_signal_connect_swapped(fixture->sim_chip, "display-changed", G_CALLBACK(count), &changes);
    test_registers_request(fixture, "06:02:01:00:11:01", "03:03:00");
    test_assert_setting(fixture, "display.stored", "11:01:00:00");
    test_assert_setting(fixture, "display.bytes", "00:00:00:00");
    test_registers_request(fixture, "05:02:01:82:22", "03:03:00");
    test_registers_request(fixture, "05:02:01:82:22", "03:03:00");
    test_assert_setting(fixture, "display.bytes", "11:01:22:00");
    g_assert_cmpuint(changes, ==, 1);
}

static void test_off(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_write(fixture, "03:00");
    test_registers_request(fixture, CONFIGURE, "03:03:00");
    test_registers_request(fixture, "05:02:01:81:01", "03:03:80");
    test_assert_setting(fixture, "display.bytes", "00:00:00:00");
    test_registers_write(fixture, "03:04");
    test_assert_setting(fixture, "display.bytes", "00:01:00:00");
    test_registers_write(fixture, "03:00");
    test_assert_violation(fixture, "multiplexing was stopped with segments lit");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sim/display/has-the-limits-of-table-33", test_limits);
    g_test_add_func("/sim/display/gives-every-result", test_results);
    g_test_add_func("/sim/display/takes-one-configuration-per-power-up", test_once);
    g_test_add_func("/sim/display/shows-a-series-at-its-last-request", test_series);
    g_test_add_func("/sim/display/stores-while-it-is-off", test_off);
    return g_test_run();
}
