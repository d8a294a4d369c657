/* Helpers for the HDMI port's tests. */
#include "support/port.h"

TestDaemon *test_port_launch(const char *settings)
{
    TestDaemon *daemon = test_daemon_new("tda9950", settings);

    test_daemon_launch(daemon);
    test_wait_property(daemon, "Device1.State", "'ready'");
    return daemon;
}

void test_port_wait_address(TestDaemon *daemon, uint16_t address)
{
    g_autofree char *number = g_strdup_printf("%u", address);

    test_wait_property(daemon, "Cec1.PhysicalAddress", number);
}

void test_port_assert_property(TestDaemon *daemon, const char *name, const char *pattern)
{
    g_autofree char *property = g_strconcat("Port1.", name, NULL);
    g_autofree char *value = test_property(daemon, property);

    if (!g_pattern_match_simple(pattern, value))
        g_error("%s is %s, not %s", property, value, pattern);
}

unsigned test_port_count_frames(TestDaemon *daemon, const char *pattern)
{
    g_autoptr(GVariant) results = test_call(daemon, "Simulator1.GetWireLog", "");
    g_autofree const char **lines = NULL;
    unsigned count = 0;

    g_variant_get(results, "(^a&s)", &lines);
    for (const char **line = lines; *line; line++)
        count += g_pattern_match_simple(pattern, *line) != FALSE;
    return count;
}

void test_port_assert_tv_was_left_alone(TestDaemon *daemon)
{
    /* The messages that could wake a TV: Image View On, Text View On, Active Source and any key. */
    static const char *const wakers[] = {"??:04*", "??:0d*", "??:82*", "??:44*"};
    g_autofree char *power = test_sim_get(daemon, "tv.power");

    g_assert_cmpstr(power, ==, "standby");
    for (size_t i = 0; i < G_N_ELEMENTS(wakers); i++)
        g_assert_cmpuint(test_port_count_frames(daemon, wakers[i]), ==, 0);
}
