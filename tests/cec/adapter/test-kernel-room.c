/*
 * Tests the whole CEC device on a kernel adapter, whose addresses come and go as the kernel
 * decides.
 */
#include "fake-kernel.h"
#include "support/fixture.h"
#include "support/match.h"

#define ALL_BUT_THE_AMPLIFIER 0x7fdf

static FakeKernel *new_kernel(void)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);

    return fake_kernel_new(clock);
}

/* No time passes in here, so the test can still change the fake kernel before it is opened. */
static TestFixture *start_on(FakeKernel *kernel, const char *settings)
{
    g_autofree char *lines = g_strconcat("AutoScan=no\n", settings, NULL);

    return TEST_FIXTURE(.layers = TEST_LAYERS_CEC_DEVICE, .settings = lines, .clock = kernel->clock,
                        .kernel_path = FAKE_KERNEL_PATH);
}

static void count_message(unsigned *count)
{
    (*count)++;
}

static void assert_own(TestFixture *fixture, uint16_t mask)
{
    g_assert_cmphex(tdad_cec_addresses_get_own(fixture->addresses), ==, mask);
}

/* Runs an action on the TV, and compares "ok" or "ErrorName: message" with a glob pattern. */
static void assert_action(TestFixture *fixture,
                          void (*start)(TdadCecActions *, TdadCecCaller, uint8_t),
                          const char *pattern)
{
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    start(fixture->actions, (TdadCecCaller){NULL, test_store_result, &result}, CEC_LOG_ADDR_TV);
    test_await(fixture, &result);
    tdad_cec_action_finish(fixture->actions, result, NULL, &error);

    g_autofree char *text = error ? g_strconcat(tdad_error_code_name(tdad_error_code(error)), ": ",
                                                error->message, NULL)
                                  : g_strdup("ok");

    test_assert_match(text, pattern);
}

static void test_addresses_come_free(void)
{
    g_autoptr(FakeKernel) kernel = new_kernel();
    g_autoptr(TestFixture) fixture = start_on(kernel, "");

    kernel->others = ALL_BUT_THE_AMPLIFIER;
    test_pass(fixture, 5 * TDAD_SEC);
    assert_own(fixture, 0);
    g_string_truncate(kernel->wire, 0);
    test_pass(fixture, 120 * TDAD_SEC);
    /*
     * The kernel announces the box after each allocation, so the daemon must not ask for one while
     * no address is free.
     */
    g_assert_null(strstr(kernel->wire->str, ":84:"));
    kernel->others &= (uint16_t) ~(1U << 8);
    test_pass(fixture, 35 * TDAD_SEC);
    assert_own(fixture, 1U << 8);
}

static void test_line_comes_back(void)
{
    g_autoptr(FakeKernel) kernel = new_kernel();
    g_autoptr(TestFixture) fixture = start_on(kernel, "");

    kernel->line_low = true;
    test_pass(fixture, 35 * TDAD_SEC);
    assert_action(fixture, tdad_cec_query_power, "NoLogicalAddress: *held low*");
    kernel->line_low = false;
    test_pass(fixture, 35 * TDAD_SEC);
    assert_own(fixture, 1U << 4);
}

static void test_second_type_comes_free(void)
{
    g_autoptr(FakeKernel) kernel = new_kernel();
    g_autoptr(TestFixture) fixture = start_on(kernel, "DeviceTypes=playback, audio");

    kernel->caps.available_log_addrs = 4;
    kernel->others |= CEC_LOG_ADDR_MASK_AUDIOSYSTEM;
    test_pass(fixture, 5 * TDAD_SEC);
    assert_own(fixture, 1U << 4);
    kernel->others = CEC_LOG_ADDR_MASK_TV;
    test_pass(fixture, 35 * TDAD_SEC);
    assert_own(fixture, 1U << 4 | 1U << 5);
}

static void test_standby_drops_hotplug(void)
{
    for (int64_t msec = 0; msec < 2500; msec += msec < 200 ? 10 : 130) {
        g_autoptr(FakeKernel) kernel = new_kernel();
        g_autoptr(TestFixture) fixture = start_on(kernel, "");

        g_test_message("hot plug drops after %" G_GINT64_FORMAT " ms", msec);
        kernel->drop_delay = msec * TDAD_MSEC;
        test_pass(fixture, 5 * TDAD_SEC);
        assert_action(fixture, tdad_cec_standby, "ok");
    }
}

/* The addresses return at every point around the wake's second attempt, 3 s after the first. */
static void test_wake_raises_hotplug(void)
{
    for (int64_t msec = 2700; msec < 3300; msec += 25) {
        g_autoptr(FakeKernel) kernel = new_kernel();
        g_autoptr(TestFixture) fixture = start_on(kernel, "");

        g_test_message("hot plug rises after %" G_GINT64_FORMAT " ms", msec);
        kernel->physical = CEC_PHYS_ADDR_INVALID;
        kernel->tv_on = false;
        kernel->ignored_wakes = 1;
        kernel->raise_delay = msec * TDAD_MSEC;
        test_pass(fixture, 5 * TDAD_SEC);
        assert_action(fixture, tdad_cec_wake, "ok");
        g_assert_true(kernel->tv_on);
    }
}

static void drop_hotplug(gpointer kernel)
{
    fake_kernel_set_physical(kernel, CEC_PHYS_ADDR_INVALID);
}

/* A TV that is starting may drop hot plug for a while, at any point of the wake. */
static void test_wake_loses_hotplug(void)
{
    for (int64_t msec = 0; msec < 3500; msec += msec < 200 ? 10 : 70) {
        g_autoptr(FakeKernel) kernel = new_kernel();
        g_autoptr(TestFixture) fixture = start_on(kernel, "");
        g_autoptr(TdadTimer) timer = tdad_timer_new(fixture->clock, drop_hotplug, kernel);

        g_test_message("hot plug drops after %" G_GINT64_FORMAT " ms", msec);
        kernel->tv_on = false;
        kernel->ignored_wakes = 1;
        kernel->raise_delay = 4 * TDAD_SEC;
        test_pass(fixture, 5 * TDAD_SEC);
        tdad_timer_start(timer, msec * TDAD_MSEC);
        assert_action(fixture, tdad_cec_wake, "ok");
    }
}

static void test_version_2(void)
{
    g_autoptr(FakeKernel) kernel = new_kernel();
    g_autoptr(TestFixture) fixture = start_on(kernel, "CecVersion=2.0");
    unsigned received = 0;

    test_pass(fixture, 5 * TDAD_SEC);

    /* The kernel's announcement must come first, come once, and equal the daemon's own answer. */
    g_autofree char *announced = g_strndup(kernel->wire->str, strlen("4f:a6:06:10:5f:10 "));

    test_assert_match(kernel->wire->str, "4f:a6:06:* 4f:84:10:00:04 *");
    g_assert_null(strstr(kernel->wire->str + strlen(announced), ":a6:"));
    g_string_truncate(kernel->wire, 0);
    fake_kernel_hear(kernel, "04:a5");
    test_pass(fixture, TDAD_SEC);
    g_assert_cmpstr(kernel->wire->str, ==, announced);

    g_signal_connect_swapped(fixture->bus, "received", G_CALLBACK(count_message), &received);
    fake_kernel_hear(kernel, "0f:90:01");
    test_pass(fixture, TDAD_SEC);
    g_assert_cmpuint(received, ==, 1);
}

static void test_version_2_with_two_types(void)
{
    g_autoptr(FakeKernel) kernel = new_kernel();
    g_autoptr(TestFixture) fixture =
        start_on(kernel, "CecVersion=2.0\nDeviceTypes=playback, tuner");

    kernel->caps.available_log_addrs = 4;
    test_pass(fixture, 5 * TDAD_SEC);
    assert_own(fixture, 1U << 4 | 1U << 3);
    test_assert_match(kernel->wire->str, "4f:84:* 4f:a6:06:*");
}

static void test_backup_address(void)
{
    g_autoptr(FakeKernel) kernel = new_kernel();
    g_autoptr(TestFixture) fixture = start_on(kernel, "CecVersion=2.0");

    kernel->others |= CEC_LOG_ADDR_MASK_PLAYBACK;
    test_pass(fixture, 5 * TDAD_SEC);
    assert_own(fixture, 1U << CEC_LOG_ADDR_BACKUP_1);
    assert_action(fixture, tdad_cec_query_power, "ok");
    kernel->others = CEC_LOG_ADDR_MASK_TV;
    test_pass(fixture, 35 * TDAD_SEC);
    assert_own(fixture, 1U << 4);
}

static void test_borrowed_address(void)
{
    g_autoptr(FakeKernel) kernel = new_kernel();
    g_autoptr(TestFixture) fixture = start_on(kernel, "");

    kernel->others |= CEC_LOG_ADDR_MASK_PLAYBACK;
    test_pass(fixture, 5 * TDAD_SEC);
    assert_own(fixture, 1U << CEC_LOG_ADDR_RECORD_1);
    test_assert_match(kernel->wire->str, "*1f:84:10:00:01 *");
    assert_action(fixture, tdad_cec_query_power, "ok");
    kernel->others &= (uint16_t) ~(1U << 11);
    test_pass(fixture, 35 * TDAD_SEC);
    assert_own(fixture, 1U << 11);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/kernel/address-that-comes-free-is-taken", test_addresses_come_free);
    g_test_add_func("/kernel/allocation-follows-a-line-that-was-low", test_line_comes_back);
    g_test_add_func("/kernel/second-type-gets-its-address-later", test_second_type_comes_free);
    g_test_add_func("/kernel/standby-succeeds-when-hot-plug-drops", test_standby_drops_hotplug);
    g_test_add_func("/kernel/wake-survives-the-return-of-the-addresses", test_wake_raises_hotplug);
    g_test_add_func("/kernel/wake-survives-the-loss-of-the-addresses", test_wake_loses_hotplug);
    g_test_add_func("/kernel/is-told-cec-2.0-and-the-features", test_version_2);
    g_test_add_func("/kernel/types-that-cec-2.0-forbids-still-work", test_version_2_with_two_types);
    g_test_add_func("/kernel/backup-address-is-used-and-left", test_backup_address);
    g_test_add_func("/kernel/address-of-another-type-is-borrowed-and-left", test_borrowed_address);
    return g_test_run();
}
