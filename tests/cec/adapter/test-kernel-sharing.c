/*
 * Runs libCEC's cec-client through tdad-pulse8 on an adapter that holds one logical address. The
 * fake kernel exists only in this process, so the daemon's CEC layers and its socket run here too.
 */
#include <signal.h>

#include "api/handlers/cec-line.h"
#include "api/handlers/cec-sharing.h"
#include "api/varlink/server.h"
#include "cec/adapter/kernel-adapter.h"
#include "fake-kernel.h"
#include "support/board.h"
#include "support/files.h"
#include "support/loop.h"
#include "support/match.h"
#include "support/tool.h"

typedef struct {
    TestDaemon place; /* only its folder and socket are set */
    TdadClock *clock;
    TdadContext context;
    FakeKernel *kernel;
    TdadKernelAdapter *adapter;
    TdadCecBus *bus;
    TdadCecAddresses *addresses;
    TdadInput *input;
    TdadCecDevice *device;
    TdadCecSharing *sharing;
    TdadRegistry *registry;
    TdadExport *exports[2];
    TdadVarlinkServer *server;
    TestTool *bridges[2];
} Rig;

static void start_cec(Rig *rig)
{
    g_autoptr(TdadKeyFile) file = test_config_new("AutoScan=no");
    TdadCecAddressConfig addresses;
    TdadCecDeviceConfig device = {0};

    g_assert_true(tdad_cec_address_config_read(&addresses, test_config_device(file), NULL));
    g_assert_true(tdad_cec_device_config_read(&device, test_config_device(file), NULL));
    rig->clock = tdad_clock_new();
    rig->context = tdad_context_new("hdmi0", rig->clock);
    rig->kernel = fake_kernel_new(rig->clock);
    rig->adapter = tdad_kernel_adapter_new(&rig->context, FAKE_KERNEL_PATH);
    rig->bus = tdad_cec_bus_new(&rig->context, TDAD_CEC_ADAPTER(rig->adapter));
    rig->addresses = tdad_cec_addresses_new(rig->bus, &addresses);
    rig->input = tdad_input_new();
    rig->device = tdad_cec_device_new(rig->bus, rig->addresses, rig->input, &device);
    rig->sharing = tdad_cec_sharing_new(rig->device);
}

static void set_up(Rig *rig, gconstpointer unused)
{
    start_cec(rig);
    rig->place.folder = test_folder_new();
    rig->place.socket = g_build_filename(rig->place.folder, "socket", NULL);
    rig->registry = tdad_registry_new();
    rig->exports[0] = tdad_export_cec_line(rig->registry, "hdmi0", rig->addresses);
    rig->exports[1] = tdad_export_cec_sharing(rig->registry, "hdmi0", rig->sharing);
    tdad_registry_publish(rig->registry);
    rig->server = tdad_varlink_server_new(rig->registry, rig->place.socket, NULL);
    g_assert_nonnull(rig->server);
    rig->bridges[0] = test_pulse8_start(&rig->place, "player");
    rig->bridges[1] = test_pulse8_start(&rig->place, "script");
    TEST_WAIT_UNTIL(tdad_cec_device_owns(rig->device, CEC_LOG_ADDR_PLAYBACK_1));
    g_string_truncate(rig->kernel->wire, 0);
}

static void tear_down(Rig *rig, gconstpointer unused)
{
    for (size_t i = 0; i < G_N_ELEMENTS(rig->bridges); i++) {
        g_assert_cmpint(test_tool_end(rig->bridges[i], SIGTERM), ==, 0);
        test_tool_free(rig->bridges[i]);
    }
    g_object_unref(rig->server);
    tdad_cec_sharing_close(rig->sharing);
    tdad_cec_device_close(rig->device);
    tdad_cec_bus_close(rig->bus);
    tdad_kernel_adapter_close(rig->adapter);
    test_drain_loop();
    g_object_unref(rig->exports[1]);
    g_object_unref(rig->exports[0]);
    g_object_unref(rig->registry);
    g_object_unref(rig->sharing);
    g_object_unref(rig->device);
    g_object_unref(rig->input);
    g_object_unref(rig->addresses);
    g_object_unref(rig->bus);
    g_object_unref(rig->adapter);
    fake_kernel_free(rig->kernel);
    tdad_context_clear(&rig->context);
    g_object_unref(rig->clock);
    test_folder_remove(rig->place.folder);
    g_free(rig->place.folder);
    g_free(rig->place.socket);
}

static bool lacks_cec_client(void)
{
    g_autofree char *path = g_find_program_in_path("cec-client");

    if (!path)
        g_test_skip("there is no cec-client; install cec-utils");
    return path == NULL;
}

/* Runs `echo COMMAND | cec-client -s` to its end. */
static TestTool *run_script(const Rig *rig, const char *command)
{
    g_autofree char *link = test_pulse8_link(&rig->place, "script");
    TestTool *script = TEST_TOOL(&rig->place, "cec-client", "--single-command", link);

    test_tool_type(script, command);
    g_assert_cmpint(test_tool_end(script, 0), ==, 0);
    return script;
}

/* The player starts while the TV is in standby and has dropped hot plug, and wakes it. */
static TestTool *start_player(const Rig *rig)
{
    g_autofree char *link = test_pulse8_link(&rig->place, "player");
    TestTool *player;

    rig->kernel->tv_on = false;
    rig->kernel->raise_delay = 0;
    fake_kernel_set_physical(rig->kernel, CEC_PHYS_ADDR_INVALID);
    TEST_WAIT_UNTIL(!tdad_cec_addresses_get_own(rig->addresses));
    player = TEST_TOOL(&rig->place, "cec-client", link);
    test_tool_expect(player, "^waiting for input");
    test_tool_type(player, "as");
    TEST_WAIT_UNTIL(strstr(rig->kernel->wire->str, "40:8e:00"));
    test_assert_match(rig->kernel->wire->str, "*f0:04 *4f:82:10:00 *");
    g_assert_true(rig->kernel->tv_on);
    g_string_truncate(rig->kernel->wire, 0);
    return player;
}

static void test_player_and_script(Rig *rig, gconstpointer unused)
{
    if (lacks_cec_client())
        return;

    g_autoptr(TestTool) player = start_player(rig);
    g_autoptr(TestTool) script = run_script(rig, "pow 0");

    test_tool_expect(script, "^power status: on");
    fake_kernel_hear(rig->kernel, "04:44:01");
    fake_kernel_hear(rig->kernel, "04:45");
    test_tool_expect(player, "key released: up");
    g_assert_true(tdad_cec_device_get_status(rig->device)->active_source);
    g_assert_cmpuint(test_tool_count(player, "as inactive source"), ==, 0);
    /* Apart from polls, the TV has heard only address 4, and no announcement of a program. */
    g_assert_false(
        g_regex_match_simple("(^| )([^4].:|4.:(84|47|87|9d))", rig->kernel->wire->str, 0, 0));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add("/kernel-sharing/player-keeps-its-keys-while-a-script-comes-and-goes", Rig, NULL,
               set_up, test_player_and_script, tear_down);
    return g_test_run();
}
