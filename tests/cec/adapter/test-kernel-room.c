/*
 * Tests the whole CEC device on a kernel adapter, whose addresses come and go as the kernel
 * decides.
 */
#include "base/error.h"
#include "cec/actions/actions.h"
#include "cec/adapter/kernel-adapter.h"
#include "fake-kernel.h"
#include "support/loop.h"
#include "support/match.h"

#define ALL_BUT_THE_AMPLIFIER 0x7fdf

typedef struct {
    TdadClock *clock;
    TdadContext context;
    FakeKernel *kernel;
    TdadKernelAdapter *adapter;
    TdadCecBus *bus;
    TdadCecAddresses *addresses;
    TdadInput *input;
    TdadCecDevice *device;
    TdadCecActions *actions;
    unsigned received;
} Box;

static void on_received(Box *box)
{
    box->received++;
}

/* No time passes in here, so the test can still change the fake kernel before it is opened. */
static Box *box_new(const char *settings)
{
    Box *box = g_new0(Box, 1);
    g_autofree char *text = g_strconcat("[Device hdmi0]\nAutoScan=no\n", settings, NULL);
    g_autoptr(TdadKeyFile) file = tdad_key_file_parse(text, "tdad.conf", NULL);
    TdadSection *section = tdad_key_file_sections(file)->pdata[0];
    TdadCecAddressConfig addresses;
    TdadCecDeviceConfig device = {0};

    test_allow_warnings();
    g_assert_true(tdad_cec_address_config_read(&addresses, section, NULL));
    g_assert_true(tdad_cec_device_config_read(&device, section, NULL));
    box->clock = tdad_clock_new_manual(0);
    box->context = tdad_context_new("hdmi0", box->clock);
    box->kernel = fake_kernel_new(box->clock);
    box->adapter = tdad_kernel_adapter_new(&box->context, FAKE_KERNEL_PATH);
    box->bus = tdad_cec_bus_new(&box->context, TDAD_CEC_ADAPTER(box->adapter));
    box->addresses = tdad_cec_addresses_new(box->bus, &addresses);
    box->input = tdad_input_new();
    box->device = tdad_cec_device_new(box->bus, box->addresses, box->input, &device);
    box->actions = tdad_cec_actions_new(box->device);
    g_signal_connect_swapped(box->bus, "received", G_CALLBACK(on_received), box);
    return box;
}

static void box_free(Box *box)
{
    tdad_cec_device_close(box->device);
    tdad_cec_actions_close(box->actions);
    tdad_cec_bus_close(box->bus);
    tdad_kernel_adapter_close(box->adapter);
    test_clock_advance(box->clock, TDAD_SEC);
    g_object_unref(box->actions);
    g_object_unref(box->device);
    g_object_unref(box->input);
    g_object_unref(box->addresses);
    g_object_unref(box->bus);
    g_object_unref(box->adapter);
    fake_kernel_free(box->kernel);
    tdad_context_clear(&box->context);
    g_object_unref(box->clock);
    g_free(box);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Box, box_free)

static void pass(Box *box, int64_t seconds)
{
    test_clock_advance(box->clock, seconds * TDAD_SEC);
}

static void assert_own(Box *box, uint16_t mask)
{
    g_assert_cmphex(tdad_cec_addresses_get_own(box->addresses), ==, mask);
}

/* Runs an action on the TV, and compares "ok" or "ErrorName: message" with a glob pattern. */
static void assert_action(Box *box, void (*start)(TdadCecActions *, TdadCecCaller, uint8_t),
                          const char *pattern)
{
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    start(box->actions, (TdadCecCaller){NULL, test_store_result, &result}, CEC_LOG_ADDR_TV);
    test_clock_await(box->clock, &result);
    tdad_cec_action_finish(box->actions, result, NULL, &error);

    g_autofree char *text = error ? g_strconcat(tdad_error_code_name(tdad_error_code(error)), ": ",
                                                error->message, NULL)
                                  : g_strdup("ok");

    test_assert_match(text, pattern);
}

static void test_addresses_come_free(void)
{
    g_autoptr(Box) box = box_new("");

    box->kernel->others = ALL_BUT_THE_AMPLIFIER;
    pass(box, 5);
    assert_own(box, 0);
    g_string_truncate(box->kernel->wire, 0);
    pass(box, 120);
    /* The kernel announces the box after each allocation, so none is made while it cannot help. */
    g_assert_null(strstr(box->kernel->wire->str, ":84:"));
    box->kernel->others &= (uint16_t) ~(1U << 8);
    pass(box, 35);
    assert_own(box, 1U << 8);
}

static void test_line_comes_back(void)
{
    g_autoptr(Box) box = box_new("");

    box->kernel->line_low = true;
    pass(box, 35);
    assert_action(box, tdad_cec_query_power, "NoLogicalAddress: *held low*");
    box->kernel->line_low = false;
    pass(box, 35);
    assert_own(box, 1U << 4);
}

static void test_second_type_comes_free(void)
{
    g_autoptr(Box) box = box_new("DeviceTypes=playback, audio");

    box->kernel->caps.available_log_addrs = 4;
    box->kernel->others |= CEC_LOG_ADDR_MASK_AUDIOSYSTEM;
    pass(box, 5);
    assert_own(box, 1U << 4);
    box->kernel->others = CEC_LOG_ADDR_MASK_TV;
    pass(box, 35);
    assert_own(box, 1U << 4 | 1U << 5);
}

static void test_standby_drops_hotplug(void)
{
    for (int64_t msec = 0; msec < 2500; msec += msec < 200 ? 10 : 130) {
        g_autoptr(Box) box = box_new("");

        g_test_message("hot plug drops after %" G_GINT64_FORMAT " ms", msec);
        box->kernel->drop_delay = msec * TDAD_MSEC;
        pass(box, 5);
        assert_action(box, tdad_cec_standby, "ok");
    }
}

/* The addresses return at every point around the wake's second attempt, 3 s after the first. */
static void test_wake_raises_hotplug(void)
{
    for (int64_t msec = 2700; msec < 3300; msec += 25) {
        g_autoptr(Box) box = box_new("");

        g_test_message("hot plug rises after %" G_GINT64_FORMAT " ms", msec);
        box->kernel->physical = CEC_PHYS_ADDR_INVALID;
        box->kernel->tv_on = false;
        box->kernel->ignored_wakes = 1;
        box->kernel->raise_delay = msec * TDAD_MSEC;
        pass(box, 5);
        assert_action(box, tdad_cec_wake, "ok");
        g_assert_true(box->kernel->tv_on);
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
        g_autoptr(Box) box = box_new("");
        g_autoptr(TdadTimer) timer = tdad_timer_new(box->clock, drop_hotplug, box->kernel);

        g_test_message("hot plug drops after %" G_GINT64_FORMAT " ms", msec);
        box->kernel->tv_on = false;
        box->kernel->ignored_wakes = 1;
        box->kernel->raise_delay = 4 * TDAD_SEC;
        pass(box, 5);
        tdad_timer_start(timer, msec * TDAD_MSEC);
        assert_action(box, tdad_cec_wake, "ok");
    }
}

static void test_version_2(void)
{
    g_autoptr(Box) box = box_new("CecVersion=2.0");

    pass(box, 5);

    /* The kernel's announcement must come first, come once, and equal the daemon's own answer. */
    g_autofree char *announced = g_strndup(box->kernel->wire->str, strlen("4f:a6:06:10:5f:10 "));

    test_assert_match(box->kernel->wire->str, "4f:a6:06:* 4f:84:10:00:04 *");
    g_assert_null(strstr(box->kernel->wire->str + strlen(announced), ":a6:"));
    g_string_truncate(box->kernel->wire, 0);
    fake_kernel_hear(box->kernel, "04:a5");
    pass(box, 1);
    g_assert_cmpstr(box->kernel->wire->str, ==, announced);

    box->received = 0;
    fake_kernel_hear(box->kernel, "0f:90:01");
    pass(box, 1);
    g_assert_cmpuint(box->received, ==, 1);
}

static void test_version_2_with_two_types(void)
{
    g_autoptr(Box) box = box_new("CecVersion=2.0\nDeviceTypes=playback, tuner");

    box->kernel->caps.available_log_addrs = 4;
    pass(box, 5);
    assert_own(box, 1U << 4 | 1U << 3);
    test_assert_match(box->kernel->wire->str, "*4f:a6:06:*");
}

static void test_backup_address(void)
{
    g_autoptr(Box) box = box_new("CecVersion=2.0");

    box->kernel->others |= CEC_LOG_ADDR_MASK_PLAYBACK;
    pass(box, 5);
    assert_own(box, 1U << CEC_LOG_ADDR_BACKUP_1);
    assert_action(box, tdad_cec_query_power, "ok");
    box->kernel->others = CEC_LOG_ADDR_MASK_TV;
    pass(box, 35);
    assert_own(box, 1U << 4);
}

static void test_borrowed_address(void)
{
    g_autoptr(Box) box = box_new("");

    box->kernel->others |= CEC_LOG_ADDR_MASK_PLAYBACK;
    pass(box, 5);
    assert_own(box, 1U << CEC_LOG_ADDR_RECORD_1);
    test_assert_match(box->kernel->wire->str, "*1f:84:10:00:01 *");
    assert_action(box, tdad_cec_query_power, "ok");
    box->kernel->others &= (uint16_t) ~(1U << 11);
    pass(box, 35);
    assert_own(box, 1U << 11);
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
