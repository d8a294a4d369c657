/*
 * Runs libCEC's cec-client through tdad-pulse8 on an adapter that holds one logical address. The
 * fake kernel exists only in this process, so the daemon's CEC layers and its socket run here too.
 */
#include <signal.h>

#include "api/handlers/cec-line.h"
#include "api/handlers/cec-sharing.h"
#include "api/varlink/server.h"
#include "fake-kernel.h"
#include "support/files.h"
#include "support/fixture.h"
#include "support/match.h"
#include "support/tool.h"

typedef struct {
    TestDaemon place; /* only its folder and socket are set */
    FakeKernel *kernel;
    TestFixture *fixture;
    TdadCecSharing *sharing;
    TdadExport *exports[2];
    TdadVarlinkServer *server;
    TestTool *bridges[2];
} Rig;

static void set_up(Rig *rig, gconstpointer unused)
{
    g_autoptr(TdadClock) clock = tdad_clock_new();

    rig->kernel = fake_kernel_new(clock);
    rig->fixture = TEST_FIXTURE(.layers = TEST_LAYERS_CEC_DEVICE, .settings = "AutoScan=no",
                                .clock = clock, .kernel_path = FAKE_KERNEL_PATH);
    rig->sharing = tdad_cec_sharing_new(rig->fixture->device);
    rig->place.folder = test_folder_new();
    rig->place.socket = g_build_filename(rig->place.folder, "socket", NULL);
    rig->exports[0] =
        tdad_export_cec_line(rig->fixture->registry, "hdmi0", rig->fixture->addresses);
    rig->exports[1] = tdad_export_cec_sharing(rig->fixture->registry, "hdmi0", rig->sharing);
    tdad_registry_publish(rig->fixture->registry);
    rig->server = tdad_varlink_server_new(rig->fixture->registry, rig->place.socket, NULL);
    g_assert_nonnull(rig->server);
    rig->bridges[0] = test_pulse8_start(&rig->place, "player");
    rig->bridges[1] = test_pulse8_start(&rig->place, "script");
    TEST_WAIT_UNTIL(tdad_cec_device_owns(rig->fixture->device, CEC_LOG_ADDR_PLAYBACK_1));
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
    g_object_unref(rig->exports[1]);
    g_object_unref(rig->exports[0]);
    g_object_unref(rig->sharing);
    test_fixture_stop(rig->fixture);
    test_fixture_free(rig->fixture);
    fake_kernel_free(rig->kernel);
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
    TEST_WAIT_UNTIL(!tdad_cec_addresses_get_own(rig->fixture->addresses));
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
    g_assert_true(tdad_cec_device_get_status(rig->fixture->device)->active_source);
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
