/*
 * Tests the CEC device in the running daemon, with several clients, restarts, reloads and settings.
 */
#include <signal.h>

#include "support/daemon.h"
#include "support/loop.h"

static TestDaemon *start(const char *settings)
{
    return test_daemon_start("tda9950", settings);
}

static void call_as(TdadClient *client, const char *member, const char *arguments)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) values = test_arguments(member, arguments);
    g_autoptr(GVariant) results = tdad_client_call(client, "hdmi0", member, values, &error);

    g_assert_no_error(error);
    g_assert_nonnull(results);
}

static void begin_as(TdadClient *client, const char *member, const char *arguments,
                     GAsyncResult **result)
{
    g_autoptr(GVariant) values = test_arguments(member, arguments);

    tdad_client_call_async(client, "hdmi0", member, values, test_store_result, result);
}

static char *wire_log(TestDaemon *daemon)
{
    g_autoptr(GVariant) lines = test_call(daemon, "Simulator1.GetWireLog", "");

    return g_variant_print(lines, FALSE);
}

static void test_script_works_beside_the_media_player(void)
{
    g_autoptr(TestDaemon) player = start(NULL);
    g_autoptr(TdadClient) script = test_daemon_connect(player);

    test_returns(player, "Cec1.TakeInput", "", "");
    test_do(player, "Cec1.ClaimOpcode", "0x89");
    call_as(script, "Cec1.ChangeVolume", "2");
    g_clear_object(&script);
    test_sim_wait(player, "amp.volume", "32");
    test_do(player, "Simulator1.PressTvKey", "1, 0");
    test_expect(player, "Input1.Key 'cec', 'KEY_UP', 'pressed', *");
    test_expect(player, "Input1.Key 'cec', 'KEY_UP', 'released', *");
}

static void test_restart_leaves_the_input_alone(void)
{
    g_autoptr(TestDaemon) daemon = start("AutoScan=yes\nSimulate=tv.input=2.0.0.0, tv.power=on");

    test_returns(daemon, "Cec1.TakeInput", "", "");
    test_daemon_stop(daemon, SIGTERM);
    test_daemon_launch(daemon);
    test_daemon_wait_ready(daemon);
    test_advance(daemon, 60 * TDAD_SEC);
    test_wait_property(daemon, "Cec1.Devices", "*Amplifier*");

    g_autofree char *log = wire_log(daemon);

    g_assert_nonnull(strstr(log, "4f:84:10:00:04"));
    g_assert_false(g_regex_match_simple("'.0:(04|0d) ", log, 0, 0));
    g_assert_null(strstr(log, "f:82:"));
}

static void test_departed_client_leaves_no_key_and_no_claim(void)
{
    g_autoptr(TestDaemon) daemon = start(NULL);
    g_autoptr(TdadClient) client = test_daemon_connect(daemon);

    call_as(client, "Cec1.ClaimOpcode", "0x8f");
    call_as(client, "Cec1.Transmit", "<45:44:41>");
    test_fails(daemon, "Cec1.ClaimOpcode", "0x8f", TDAD_ERROR_ALREADY_CLAIMED, "0x8f");
    g_clear_object(&client);
    test_expect(daemon, "Cec1.MessageSent <45:45>, 'ok', *");
    test_do(daemon, "Simulator1.Send", "<04:8f>");
    test_expect(daemon, "Cec1.MessageSent <40:90:00>, 'ok', *");
}

static void test_answer_overtakes_50_connected_clients(void)
{
    g_autoptr(TestDaemon) daemon = start(NULL);
    g_autoptr(GPtrArray) clients = g_ptr_array_new_with_free_func(g_object_unref);
    GAsyncResult *results[50][4] = {0};

    /*
     * Slow the line down while the queues fill, so that they are still full when the question
     * comes.
     */
    test_sim_set(daemon, "wire.speed", "1");
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++)
        g_ptr_array_add(clients, test_daemon_connect(daemon));
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++)
        for (size_t j = 0; j < G_N_ELEMENTS(results[i]); j++)
            begin_as(clients->pdata[i], "Cec1.Transmit",
                     "<45:47:41:42:43:44:45:46:47:48:49:4a:4b:4c:4d:4e>", &results[i][j]);
    test_expect(daemon, "Cec1.MessageSent <45:47:*");
    test_do(daemon, "Simulator1.Send", "<04:8f>");
    test_advance(daemon, 120 * TDAD_SEC);
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++) {
        for (size_t j = 0; j < G_N_ELEMENTS(results[i]); j++) {
            TEST_WAIT_UNTIL(results[i][j]);
            g_object_unref(results[i][j]);
        }
    }

    /* One client frame may already be in the chip when the question has been received. */
    g_autofree char *log = wire_log(daemon);

    g_assert_true(
        g_regex_match_simple("'04:8f ok', ('45:47[^']*', )?'40:90:00 ok', '45:47", log, 0, 0));
}

static void test_state_and_signals_reach_clients(void)
{
    g_autoptr(TestDaemon) daemon = start(NULL);

    test_do(daemon, "Simulator1.Send", "<0f:86:10:00>");
    test_expect(daemon, "Cec1.IsActiveSource=true");
    test_do(daemon, "Simulator1.Send", "<0f:36>");
    test_expect(daemon, "Cec1.TvTurnedOff true");
    test_expect(daemon, "Cec1.PowerRequested 'standby', 0");
    test_wait_property(daemon, "Cec1.PowerStatus", "'standby'");
    test_returns(daemon, "Cec1.QueryPower", "5", "'standby'");
    test_returns(daemon, "Cec1.Wake", "5", "");
    test_returns(daemon, "Cec1.SetMute", "true", "{'address': 5, 'volume': 30, 'muted': true}");
    test_fails(daemon, "Cec1.Wake", "8", TDAD_ERROR_NOT_ACKNOWLEDGED, NULL);
}

static void test_address_conflicts_are_reported(void)
{
    g_autoptr(TestDaemon) daemon = start(NULL);

    test_do(daemon, "Simulator1.Send", "<8f:84:10:00:04>");
    test_expect(daemon, "Cec1.AddressConflict 'physical', 8");
    test_do(daemon, "Simulator1.Send", "<8f:84:10:00:04>");
    test_do(daemon, "Simulator1.Send", "<4f:84:20:00:04>");
    test_expect(daemon, "Cec1.AddressConflict 'logical', 4");
    g_assert_cmpuint(test_counter(daemon, "addressConflicts"), ==, 3);
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "this box's logical address"));
    g_assert_cmpuint(test_daemon_count_logged(daemon, "this box's physical address"), ==, 1);
}

static void test_reload_changes_the_settings_in_place(void)
{
    g_autoptr(TestDaemon) daemon = start("OsdName=One");

    test_returns(daemon, "Cec1.TakeInput", "", "");
    test_daemon_reload(daemon, "OsdName=Two\nQuirks=LG");
    test_expect(daemon, "Cec1.MessageSent <40:47:54:77:6f>, 'ok', *");
    test_wait_property(daemon, "Cec1.Quirks", "'LG'");
    test_wait_property(daemon, "Cec1.IsActiveSource", "true");
}

static void test_stops_cleanly_during_actions(void)
{
    static const char *const calls[][2] = {
        {"Cec1.TakeInput", ""}, {"Cec1.Scan", ""}, {"Cec1.SendKey", "5, 'up', 50000"}};
    g_autoptr(TestDaemon) daemon = start("Simulate=tv.silent=yes");
    g_autoptr(TdadClient) client = test_daemon_connect(daemon);
    GAsyncResult *results[G_N_ELEMENTS(calls)] = {0};

    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++)
        begin_as(client, calls[i][0], calls[i][1], &results[i]);
    test_expect(daemon, "Cec1.MessageSent <45:44:01>, *");
    test_daemon_stop(daemon, SIGTERM);
    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++) {
        TEST_WAIT_UNTIL(results[i]);
        g_assert_null(tdad_client_call_finish(client, results[i], NULL));
        g_object_unref(results[i]);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/cec/scenario/script-works-beside-the-media-player",
                    test_script_works_beside_the_media_player);
    g_test_add_func("/cec/scenario/restart-leaves-the-input-alone",
                    test_restart_leaves_the_input_alone);
    g_test_add_func("/cec/scenario/departed-client-leaves-no-key-and-no-claim",
                    test_departed_client_leaves_no_key_and_no_claim);
    g_test_add_func("/cec/device/answer-overtakes-50-connected-clients",
                    test_answer_overtakes_50_connected_clients);
    g_test_add_func("/cec/device/state-and-signals-reach-clients",
                    test_state_and_signals_reach_clients);
    g_test_add_func("/cec/device/address-conflicts-are-reported",
                    test_address_conflicts_are_reported);
    g_test_add_func("/cec/device/reload-changes-the-settings-in-place",
                    test_reload_changes_the_settings_in_place);
    g_test_add_func("/cec/device/stops-cleanly-during-actions", test_stops_cleanly_during_actions);
    return test_run();
}
