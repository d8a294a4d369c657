/* Tests which CEC messages the box answers, refuses or ignores. */
#include "base/text.h"
#include "cec/actions/actions.h"
#include "support/cec.h"
#include "support/loop.h"

static void test_tells_who_it_is(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_answers(fixture, "04:83", "4f:84:10:00:04");
    test_cec_answers(fixture, "04:9f", "40:9e:05");
    test_cec_answers(fixture, "04:8c", "4f:87:00:0c:03");
    test_cec_answers(fixture, "54:46", "45:47:4d:65:64:69:61:20:42:6f:78");
    test_cec_answers(fixture, "04:8f", "40:90:00");
    test_cec_answers(fixture, "04:a5", "40:00:a5:00");
}

static void test_version_2_reports_features_and_power_changes(void)
{
    g_autoptr(TestFixture) fixture =
        test_cec_new("CecVersion=2.0\nVendorId=none\nDeviceTypes=playback,tuner");

    test_pass(fixture, 3 * TDAD_SEC);
    test_assert_sent(fixture,
                     "44 33 3f:a6:06:30:5f:00 4f:a6:06:30:5f:10 4f:84:10:00:04 3f:84:10:00:03");
    test_cec_answers(fixture, "04:9f", "40:9e:06");
    test_cec_answers(fixture, "03:a5", "3f:a6:06:30:5f:00");
    test_cec_answers(fixture, "03:83", "3f:84:10:00:03");
    test_cec_answers(fixture, "03:1a:03", "30:00:1a:00");
    test_cec_answers(fixture, "04:8c", "40:00:8c:00");
    test_cec_answers(fixture, "04:36", "3f:90:03 4f:90:03 3f:90:01 4f:90:01");
}

static void test_aborts_only_what_cec_allows(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_answers(fixture, "04:fe", "40:00:fe:00");
    test_cec_answers(fixture, "04:ff", "40:00:ff:04");
    test_cec_answers(fixture, "04:91", "40:00:91:00");
    test_cec_answers(fixture, "0f:fe f4:fe 04:00:fe:00 04", "");
    test_cec_answers(fixture, "f4:8f f4:46 f4:9f f4:8d:02 f4:1a:03", "");
    test_cec_answers(fixture, "f4:83", "4f:84:10:00:04");
}

static void test_ignores_every_short_or_misaddressed_message(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");
    uint64_t malformed = 0;

    for (const TdadCecOpcode *opcode = tdad_cec_opcodes; opcode->name; opcode++) {
        const bool broadcast = opcode->addressing == TDAD_CEC_BROADCAST;
        SimMessage message = {opcode->min_length, {broadcast ? 0x04 : 0x0f, opcode->code, 0x10}};

        if (opcode->addressing != TDAD_CEC_EITHER) {
            sim_board_send(fixture->board, &message, NULL, NULL);
            malformed++;
        }
        message.bytes[0] = broadcast ? 0x0f : 0x04;
        if (--message.length > 1) {
            sim_board_send(fixture->board, &message, NULL, NULL);
            malformed++;
        }
        test_pass(fixture, TDAD_SEC);
    }
    test_assert_sent(fixture, "");
    test_assert_events(fixture, "");
    g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "messagesMalformed"), ==,
                     malformed);
    test_cec_answers(fixture, "04:8f:01:02", "40:90:00");
}

static void test_random_traffic_gets_only_valid_answers(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("CecVersion=2.0\nAutoScan=yes");
    g_autoptr(GRand) random = g_rand_new_with_seed(9950);
    int32_t known = 0;

    while (tdad_cec_opcodes[known].name)
        known++;
    for (unsigned i = 0; i < 2000; i++) {
        static const uint8_t headers[] = {0x04, 0x0f, 0x54, 0x8f, 0xf4, 0xff};
        SimMessage message = {(uint8_t)g_rand_int_range(random, 2, 8),
                              {headers[g_rand_int_range(random, 0, sizeof headers)],
                               tdad_cec_opcodes[g_rand_int_range(random, 0, known)].code}};

        for (size_t j = 2; j < message.length; j++)
            message.bytes[j] = (uint8_t)(g_rand_int(random) & (i % 2 ? 0x13 : 0xff));
        sim_board_send(fixture->board, &message, NULL, NULL);
        test_pass(fixture, 400 * TDAD_MSEC);
    }

    g_auto(GStrv) said = g_strsplit(fixture->sent->str, " ", -1);

    g_assert_cmpuint(g_strv_length(said), >, 300);
    for (char **hex = said; *hex; hex++) {
        g_autoptr(GByteArray) bytes = tdad_text_parse_hex(*hex, NULL);
        TdadCecMessage message;

        g_assert_true(tdad_cec_message_init(&message, bytes->data, bytes->len, NULL));
        g_assert_cmpstr(tdad_cec_message_fault(&message), ==, NULL);
    }
}

static void test_replies_to_a_client_are_not_aborted(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "wire.strangers=8");
    test_cec_answers(fixture, "84:1b:11 84:89:01", "48:00:1b:00 48:00:89:00");
    tdad_cec_bus_transmit_async(fixture->bus, fixture->peer, TDAD_CEC_NORMAL,
                                &TDAD_CEC_MESSAGE(4, 8, 0x1a, 1), NULL, NULL);
    tdad_cec_bus_transmit_async(fixture->bus, fixture->peer, TDAD_CEC_NORMAL,
                                &TDAD_CEC_MESSAGE(4, 8, 0x89, 1), NULL, NULL);
    test_pass(fixture, TDAD_SEC);
    test_cec_answers(fixture, "84:1b:11 84:89:02", "48:1a:01 48:89:01");
}

static void test_answer_overtakes_50_flooding_clients(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");
    g_autoptr(GPtrArray) peers = g_ptr_array_new_with_free_func(g_object_unref);

    for (uint8_t i = 0; i < 50; i++) {
        g_ptr_array_add(peers, tdad_peer_new("flood"));
        for (uint8_t j = 0; j < 100; j++)
            tdad_cec_bus_transmit_async(fixture->bus, peers->pdata[i], TDAD_CEC_NORMAL,
                                        &TDAD_CEC_MESSAGE(4, 5, 0x47, i, j), NULL, NULL);
    }
    /* Send the question at many different offsets into the clients' frames. */
    for (int64_t phase = 0; phase < 130 * TDAD_MSEC; phase += 3 * TDAD_MSEC) {
        const uint64_t heard = tdad_counters_get(fixture->context.counters, "messagesReceived");

        test_pass(fixture, phase);
        test_inject(fixture, "04:8f");
        while (tdad_counters_get(fixture->context.counters, "messagesReceived") == heard)
            test_pass(fixture, TDAD_MSEC);
        sim_log_clear(sim_board_get_i2c_log(fixture->board));
        test_pass(fixture, 500 * TDAD_MSEC);

        g_autofree char *log = sim_log_text(sim_board_get_i2c_log(fixture->board));
        const char *next = strstr(log, "write 07:");

        g_assert_nonnull(next);
        g_assert_true(g_str_has_prefix(next, "write 07:05:00:40:90:00\n"));
    }
    g_assert_cmpuint(test_cec_count_sent(fixture, "45:47:*"), >, 100);
    g_assert_false(tdad_cec_bus_is_idle(fixture->bus));
}

static void test_claimed_opcode_is_left_to_its_client(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");
    g_autoptr(TdadPeer) first = g_object_ref(fixture->peer);

    test_cec_call(fixture, "ClaimOpcode(0x8f)", "()");
    test_cec_call(fixture, "ClaimOpcode(0x44)", "()");
    test_cec_assert_property(fixture, "ClaimedOpcodes", "[0x44, 0x8f]");
    test_cec_answers(fixture, "04:8f 04:44:00 04:9f", "40:9e:05");
    test_assert_events(fixture, "");
    test_cec_call(fixture, "ReleaseOpcode(0x44)", "()");

    g_object_unref(fixture->peer);
    fixture->peer = tdad_peer_new("second");
    test_cec_call(fixture, "ClaimOpcode(0x8f)", "AlreadyClaimed: *first*");
    test_cec_call(fixture, "ReleaseOpcode(0x8f)", "NotFound: *");
    tdad_peer_leave(first);
    test_cec_answers(fixture, "04:8f", "40:90:00");
    test_cec_assert_property(fixture, "ClaimedOpcodes", "[]");
}

static void test_claimed_address_is_left_to_its_client(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    tdad_cec_addresses_claim_async(fixture->addresses, fixture->peer, 8, NULL, NULL);
    test_pass(fixture, TDAD_SEC);
    test_forget(fixture);
    test_cec_answers(fixture, "08:8f 08:44:00 08:45 08:fe 08:36", "");
    test_cec_answers(fixture, "0f:85", "4f:82:10:00");
    test_cec_assert_property(fixture, "IsActiveSource", "true");
    tdad_cec_bus_transmit_async(fixture->bus, fixture->peer, TDAD_CEC_NORMAL,
                                &TDAD_CEC_MESSAGE(8, 15, 0x82, 0x10, 0), NULL, NULL);
    test_pass(fixture, TDAD_SEC);
    test_cec_answers(fixture, "0f:85", "8f:82:10:00");
    test_assert_events(fixture, "");
}

static void test_without_types_it_is_silent(void)
{
    g_autoptr(TestFixture) fixture = test_cec_new("DeviceTypes=\nAutoScan=yes\nCecVersion=2.0");

    test_pass(fixture, TDAD_SEC);
    test_hear(fixture, "0f:86:10:00 0f:85 0f:87:00:e0:91 5f:84:10:00:05");
    test_cec_call(fixture, "SetOsdName('A')", "()");
    test_cec_call(fixture, "SetPowerStatus('standby')", "()");
    test_cec_call(fixture, "TakeInput()", "NoLogicalAddress: *DeviceTypes*");
    test_cec_call(fixture, "Scan()", "NoLogicalAddress: *");
    test_pass(fixture, 60 * TDAD_SEC);
    test_assert_sent(fixture, "");
    test_assert_events(fixture, "");
}

static void test_standby_and_wake_are_followed_and_told(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_answers(fixture, "04:36 04:8f", "40:90:01");
    test_assert_events(fixture, "PowerRequested('standby', 0x00)");
    test_cec_answers(fixture, "0f:85 0f:82:00:00 0f:86:20:00 04:8f", "40:90:01");
    test_cec_answers(fixture, "0f:86:10:00", "4f:82:10:00 40:8e:00");
    test_assert_events(fixture, "PowerRequested('on', 0x00)");
    test_hear(fixture, "0f:36");
    test_assert_events(fixture, "TvTurnedOff(true,) PowerRequested('standby', 0x00)");
}

static void test_it_may_stay_on(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("FollowStandby=no");

    test_cec_answers(fixture, "04:36 04:8f", "40:90:00");
    test_assert_events(fixture, "PowerRequested('standby', 0x00)");
}

static void test_client_standby_gives_up_the_input(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_call(fixture, "SetPowerStatus('sleepy')",
                  "InvalidArgument: *on, standby, to-on, to-standby");
    test_cec_call(fixture, "SetPowerStatus('to-standby')", "()");
    test_pass(fixture, TDAD_SEC);
    test_cec_answers(fixture, "04:8f", "40:9d:10:00 40:90:03");
    test_assert_settings(fixture, "tv.input=0.0.0.0");
}

static void test_new_physical_address_is_not_the_active_source(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("PhysicalAddress=auto");

    tdad_cec_addresses_offer_physical(fixture->addresses, 0x1000);
    test_cec_call(fixture, "TakeInput()", "()");
    tdad_cec_addresses_offer_physical(fixture->addresses, 0x2000);
    test_pass(fixture, 2 * TDAD_SEC);
    test_forget(fixture);
    test_cec_answers(fixture, "0f:85", "");
}

static void test_names_are_checked(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_call(fixture, "SetOsdName('')", "InvalidArgument: *empty*");
    test_cec_call(fixture, "SetOsdName('123456789012345')", "InvalidArgument: *15 characters*14");
    test_cec_call(fixture, "SetOsdName('a\\nb')", "InvalidArgument: character 2 *");
    test_cec_assert_property(fixture, "OsdName", "'Media Box'");
}

static void test_deck_follows_the_tv_until_a_player_reports(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_answers(fixture, "04:1a:01", "40:1b:1a");
    test_cec_answers(fixture, "04:41:25", "40:1b:14");
    test_cec_answers(fixture, "04:41:00 04:42:05 04:1a:04", "40:00:41:03 40:00:42:03 40:00:1a:03");
    test_cec_call(fixture, "SetDeckStatus('no-media')", "()");
    test_pass(fixture, TDAD_SEC);
    test_cec_answers(fixture, "04:41:24", "40:1b:19");
    test_cec_replace_peer(fixture);
    test_cec_answers(fixture, "04:1a:02 04:41:24", "");
    test_cec_assert_property(fixture, "DeckStatus", "'play'");
}

static void test_deck_and_menu_can_be_switched_off(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("DeckControl=no\nMenuControl=no");

    test_cec_answers(fixture, "04:1a:03 04:41:24 04:8d:02", "40:00:1a:00 40:00:41:00 40:00:8d:00");
    test_assert_events(fixture, "");
}

static void test_menu_is_told_to_all_but_another_version_2(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("CecVersion=2.0");

    test_cec_answers(fixture, "04:8d:02", "40:8e:00");
    test_cec_answers(fixture, "04:8d:01", "40:8e:01");
    test_cec_answers(fixture, "04:8d:03", "40:00:8d:03");
    test_cec_call(fixture, "SetMenuActive(true)", "()");
    test_pass(fixture, TDAD_SEC);
    test_assert_sent(fixture, "40:8e:00");
    test_cec_answers(fixture, "04:9e:06 04:8d:02", "40:00:8d:00");
    test_cec_answers(fixture, "54:9e:05 54:8d:02", "45:8e:00");
}

static void test_keys_repeat_replace_and_time_out(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_press(fixture, CEC_OP_UI_CMD_DOWN, TDAD_SEC);
    test_assert_events(fixture, "+KEY_DOWN =KEY_DOWN =KEY_DOWN -KEY_DOWN");
    test_inject(fixture, "04:44:21 04:44:60:25");
    test_pass(fixture, 200 * TDAD_MSEC);
    test_inject(fixture, "54:45");
    test_pass(fixture, 500 * TDAD_MSEC);
    test_assert_events(fixture, "+KEY_NUMERIC_1 -KEY_NUMERIC_1 +KEY_PAUSECD");
    test_pass(fixture, 100 * TDAD_MSEC);
    test_assert_events(fixture, "-KEY_PAUSECD");
    test_cec_answers(fixture, "04:44:fe 0f:44:00", "40:00:44:03");
    test_assert_events(fixture, "");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/device/tells-who-it-is", test_tells_who_it_is);
    g_test_add_func("/cec/device/version-2-reports-features-and-power-changes",
                    test_version_2_reports_features_and_power_changes);
    g_test_add_func("/cec/device/aborts-only-what-cec-allows", test_aborts_only_what_cec_allows);
    g_test_add_func("/cec/device/ignores-every-short-or-misaddressed-message",
                    test_ignores_every_short_or_misaddressed_message);
    g_test_add_func("/cec/device/random-traffic-gets-only-valid-answers",
                    test_random_traffic_gets_only_valid_answers);
    g_test_add_func("/cec/device/replies-to-a-client-are-not-aborted",
                    test_replies_to_a_client_are_not_aborted);
    g_test_add_func("/cec/device/answer-overtakes-50-flooding-clients",
                    test_answer_overtakes_50_flooding_clients);
    g_test_add_func("/cec/device/claimed-opcode-is-left-to-its-client",
                    test_claimed_opcode_is_left_to_its_client);
    g_test_add_func("/cec/device/claimed-address-is-left-to-its-client",
                    test_claimed_address_is_left_to_its_client);
    g_test_add_func("/cec/device/without-types-it-is-silent", test_without_types_it_is_silent);
    g_test_add_func("/cec/device/standby-and-wake-are-followed-and-told",
                    test_standby_and_wake_are_followed_and_told);
    g_test_add_func("/cec/device/box-may-stay-on", test_it_may_stay_on);
    g_test_add_func("/cec/device/client-standby-gives-up-the-input",
                    test_client_standby_gives_up_the_input);
    g_test_add_func("/cec/device/new-physical-address-is-not-the-active-source",
                    test_new_physical_address_is_not_the_active_source);
    g_test_add_func("/cec/device/names-are-checked", test_names_are_checked);
    g_test_add_func("/cec/device/deck-follows-the-tv-until-a-player-reports",
                    test_deck_follows_the_tv_until_a_player_reports);
    g_test_add_func("/cec/device/deck-and-menu-can-be-switched-off",
                    test_deck_and_menu_can_be_switched_off);
    g_test_add_func("/cec/device/menu-is-told-to-all-but-another-version-2",
                    test_menu_is_told_to_all_but_another_version_2);
    g_test_add_func("/cec/device/keys-repeat-replace-and-time-out",
                    test_keys_repeat_replace_and_time_out);
    return g_test_run();
}
