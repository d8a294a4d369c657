/* Tests what the TV and each program see when programs join the daemon's logical address. */
#include "base/text.h"
#include "cec/device/sharing.h"
#include "support/cec.h"
#include "support/match.h"

/* A joined program. */
typedef struct {
    TdadPeer *peer;
    GString *heard;
} Program;

/* The box is address 4 at 2.0.0.0. Like libCEC, both programs assume that they are at 1.0.0.0. */
typedef struct {
    TestFixture *fixture;
    TdadCecSharing *sharing;
    Program player; /* believes that it has address 8 */
    Program script; /* believes that it has address 1 */
} Rig;

static void on_received(Rig *rig, TdadPeer *peer, const TdadCecMessage *message)
{
    GString *heard = peer == rig->player.peer ? rig->player.heard : rig->script.heard;
    g_autofree char *hex = tdad_text_format_hex(message->bytes, message->length);

    g_string_append_printf(heard, "%s%s", heard->len ? " " : "", hex);
}

static void join(Rig *rig, Program *program, uint8_t address)
{
    g_assert_true(tdad_cec_sharing_join(rig->sharing, program->peer, address, 0x1000, NULL));
}

/* `settings` are the simulator's. The TV is on, and shows the box unless they say otherwise. */
static void set_up(Rig *rig, gconstpointer settings)
{
    rig->fixture = test_cec_start_shown("PhysicalAddress=2.0.0.0");
    if (settings)
        test_set(rig->fixture, settings);
    test_pass(rig->fixture, 5 * TDAD_SEC);
    test_forget(rig->fixture);
    rig->sharing = tdad_cec_sharing_new(rig->fixture->device);
    rig->player = (Program){tdad_peer_new("player"), g_string_new(NULL)};
    rig->script = (Program){tdad_peer_new("script"), g_string_new(NULL)};
    g_signal_connect_swapped(rig->sharing, "received", G_CALLBACK(on_received), rig);
    join(rig, &rig->player, 8);
    join(rig, &rig->script, 1);
}

static void tear_down(Rig *rig, gconstpointer unused)
{
    tdad_cec_sharing_close(rig->sharing);
    test_fixture_free(rig->fixture);
    g_object_unref(rig->sharing);
    g_object_unref(rig->player.peer);
    g_object_unref(rig->script.peer);
    g_string_free(rig->player.heard, TRUE);
    g_string_free(rig->script.heard, TRUE);
}

static void begin(Rig *rig, const Program *program, const char *hex, GAsyncResult **result)
{
    const TdadCecMessage message = test_cec_message(hex);

    tdad_cec_sharing_transmit_async(rig->sharing, program->peer, &message,
                                    result ? test_store_result : NULL, result);
}

static void await(Rig *rig, GAsyncResult **result, const char *expected)
{
    g_autoptr(GError) error = NULL;

    test_await(rig->fixture, result);
    tdad_cec_sharing_transmit_finish(rig->sharing, *result, &error);
    g_assert_cmpstr(error ? tdad_error_code_name(tdad_error_code(error)) : "ok", ==, expected);
    g_clear_object(result);
}

static void transmit(Rig *rig, const Program *program, const char *hex, const char *expected)
{
    GAsyncResult *result = NULL;

    begin(rig, program, hex, &result);
    await(rig, &result, expected);
}

/* Sends frames that must all succeed, and leaves time for a reply to the last. */
static void say(Rig *rig, const Program *program, const char *frames)
{
    g_auto(GStrv) list = g_strsplit(frames, " ", -1);

    for (char **frame = list; *frame; frame++)
        transmit(rig, program, *frame, "ok");
    test_pass(rig->fixture, 300 * TDAD_MSEC);
}

static void assert_heard(Program *program, const char *pattern)
{
    test_assert_match(program->heard->str, pattern);
    g_string_truncate(program->heard, 0);
}

static void assert_active(Rig *rig, bool active)
{
    test_cec_assert_property(rig->fixture, "IsActiveSource", active ? "true" : "false");
}

static void test_visit(Rig *rig, gconstpointer unused)
{
    transmit(rig, &rig->script, "11", "NotAcknowledged");
    say(rig, &rig->script, "1f:84:10:00:01 1f:87:00:15:82 10:47:41 10:8e:00 10:8f");
    say(rig, &rig->script, "10:8e:01 10:90:01 1f:90:01 10:00:89:00 10:1b:1a 10:9d:10:00");
    tdad_peer_leave(rig->script.peer);
    test_assert_sent(rig->fixture, "40:8f");
    assert_heard(&rig->script, "01:90:00");
    assert_heard(&rig->player, "");
    assert_active(rig, true);
    test_cec_assert_property(rig->fixture, "MenuActive", "true");
    test_cec_press(rig->fixture, CEC_OP_UI_CMD_UP, 0);
    assert_heard(&rig->player, "08:44:01 08:45");
    assert_heard(&rig->script, "");
    test_assert_events(rig->fixture, "+KEY_UP -KEY_UP");
}

static void test_one_answer(Rig *rig, gconstpointer unused)
{
    test_cec_answers(rig->fixture, "04:8f 04:83 04:9f 04:08:03 04:71",
                     "40:90:00 4f:84:20:00:04 40:9e:05 40:00:08:00 40:00:71:00");
    assert_heard(&rig->player, "");
    test_inject(rig->fixture, "0f:85");
    test_pass(rig->fixture, 100 * TDAD_MSEC);
    say(rig, &rig->player, "8f:82:10:00");
    say(rig, &rig->script, "1f:82:10:00");
    test_assert_sent(rig->fixture, "4f:82:20:00");
    assert_heard(&rig->player, "0f:85");
}

static void test_commands_reach_all(Rig *rig, gconstpointer unused)
{
    test_hear(rig->fixture, "0f:87:00:0c:03");
    assert_heard(&rig->player, "0f:87:00:0c:03");
    assert_heard(&rig->script, "0f:87:00:0c:03");
    test_hear(rig->fixture, "04:41:24 04:42:03 04:8a:91 04:8b 0f:32:65:6e:67 04:44 04:36");
    assert_heard(&rig->player, "08:41:24 08:42:03 08:8a:91 08:8b 0f:32:65:6e:67 08:36");
    assert_heard(&rig->script, "01:41:24 01:42:03 01:8a:91 01:8b 0f:32:65:6e:67 01:36");
}

static void test_own_replies(Rig *rig, gconstpointer unused)
{
    begin(rig, &rig->player, "80:8f", NULL);
    begin(rig, &rig->script, "10:8f", NULL);
    test_pass(rig->fixture, TDAD_SEC);
    test_cec_call(rig->fixture, "QueryPower(0)", "('on',)");
    assert_heard(&rig->player, "08:90:00");
    assert_heard(&rig->script, "01:90:00");
    /* A script may write any initiator, and expects the reply there. */
    say(rig, &rig->script, "25:71");
    say(rig, &rig->script, "15:ff");
    assert_heard(&rig->script, "52:7a:1e 51:00:ff:*");
    assert_heard(&rig->player, "");
}

static void test_subscription(Rig *rig, gconstpointer unused)
{
    test_set(rig->fixture, "wire.strangers=11");
    say(rig, &rig->script, "1b:1a:01");
    test_pass(rig->fixture, 60 * TDAD_SEC);
    test_hear(rig->fixture, "b4:1b:11 b4:1b:1a");
    say(rig, &rig->script, "1b:1a:02");
    test_pass(rig->fixture, 60 * TDAD_SEC);
    test_hear(rig->fixture, "b4:1b:11");
    assert_heard(&rig->script, "b1:1b:11 b1:1b:1a");
}

static void test_exchange(Rig *rig, gconstpointer unused)
{
    test_set(rig->fixture, "wire.strangers=8");
    test_hear(rig->fixture, "8f:84:10:00:04 8f:82:10:00");
    assert_heard(&rig->player, "4f:84:20:00:04 4f:82:20:00");
    assert_heard(&rig->script, "8f:84:20:00:04 8f:82:20:00");
    test_forget(rig->fixture);
    say(rig, &rig->player, "84:9f");
    /* The script's poll of the daemon's own address is not acknowledged. */
    transmit(rig, &rig->script, "14", "NotAcknowledged");
    test_assert_sent(rig->fixture, "48:9f 41");
}

static void test_real_addresses(Rig *rig, gconstpointer unused)
{
    g_assert_true(tdad_cec_sharing_join(rig->sharing, rig->script.peer, 15, 0xffff, NULL));
    test_hear(rig->fixture, "04:44:01 04:45 0f:86:30:00 0f:86:20:00");
    say(rig, &rig->script, "4f:84:30:00:04");
    test_hear(rig->fixture, "0f:86:20:00");
    assert_heard(&rig->script, "04:44:01 04:45 0f:86:30:00 0f:86:20:00 0f:86:30:00");
}

static void test_claimed_neighbour(Rig *rig, gconstpointer unused)
{
    TestFixture *fixture = rig->fixture;
    const TdadCecMessage report = test_cec_message("3f:84:20:00:03");
    g_autoptr(GAsyncResult) claim = NULL;

    g_assert_true(tdad_cec_sharing_join(rig->sharing, rig->player.peer, 8, 0x2000, NULL));
    tdad_cec_addresses_claim_async(fixture->addresses, fixture->peer, 3, test_store_result, &claim);
    test_await(fixture, &claim);
    tdad_cec_bus_transmit_async(fixture->bus, fixture->peer, TDAD_CEC_NORMAL, &report, NULL, NULL);
    test_hear(fixture, "04:83");
    assert_heard(&rig->player, "");
    assert_heard(&rig->script, "3f:84:20:00:03");
}

static void test_selection(Rig *rig, gconstpointer unused)
{
    test_set(rig->fixture, "tv.input=2.0.0.0");
    test_pass(rig->fixture, 600 * TDAD_MSEC);
    assert_heard(&rig->player, "0f:80:30:00:10:00 0f:86:10:00*");
    say(rig, &rig->player, "80:04 8f:82:10:00 80:8e:00 8f:82:10:00");
    test_assert_sent(rig->fixture, "4f:82:20:00 40:8e:00");
    assert_active(rig, true);
}

static void test_toggle(Rig *rig, gconstpointer unused)
{
    test_hear(rig->fixture, "0f:86:20:00 04:44:40 04:45");
    assert_heard(&rig->player, "0f:86:10:00 08:44:6d 08:45");
    test_pass(rig->fixture, 5 * TDAD_SEC);
    test_hear(rig->fixture, "04:44:40 04:45");
    assert_heard(&rig->player, "08:44:40 08:45");
}

static void test_taking_input(Rig *rig, gconstpointer unused)
{
    say(rig, &rig->script, "10:04 1f:82:10:00");
    assert_heard(&rig->player, "0f:86:10:00");
    say(rig, &rig->player, "80:04 8f:82:10:00");
    g_assert_cmpuint(test_cec_count_sent(rig->fixture, "40:04"), ==, 1);
    g_assert_cmpuint(test_cec_count_sent(rig->fixture, "4f:82:*"), ==, 1);
    test_assert_settings(rig->fixture, "tv.input=2.0.0.0");
    assert_active(rig, true);
    assert_heard(&rig->script, "");

    say(rig, &rig->script, "1f:82:30:00");
    assert_heard(&rig->player, "0f:86:30:00");
    assert_active(rig, false);
    say(rig, &rig->script, "1f:82:10:00");
    assert_active(rig, true);
}

static void test_asking_for_the_source(Rig *rig, gconstpointer unused)
{
    say(rig, &rig->script, "1f:85");
    assert_heard(&rig->script, "1f:82:10:00");
    assert_heard(&rig->player, "");
    test_assert_sent(rig->fixture, "");
}

static void test_giving_up_input(Rig *rig, gconstpointer unused)
{
    say(rig, &rig->script, "1f:82:10:00 10:9d:10:00");
    assert_active(rig, true);
    g_assert_true(tdad_cec_sharing_leave(rig->sharing, rig->player.peer, NULL));
    say(rig, &rig->script, "10:9d:10:00");
    assert_active(rig, true);
    say(rig, &rig->script, "1f:82:10:00 10:9d:10:00");
    assert_active(rig, false);
    g_assert_cmpuint(test_cec_count_sent(rig->fixture, "40:9d:20:00"), ==, 1);
}

static void test_power_and_volume(Rig *rig, gconstpointer unused)
{
    say(rig, &rig->script, "15:44:41 15:45");
    test_assert_settings(rig->fixture, "amp.volume=31");
    say(rig, &rig->script, "10:36");
    test_pass(rig->fixture, 3 * TDAD_SEC);
    test_assert_events(rig->fixture, "*TvTurnedOff(true,)*");
    assert_active(rig, false);
    test_set(rig->fixture, "tv.wake-time=3000");
    say(rig, &rig->script, "10:04");
    test_pass(rig->fixture, 6 * TDAD_SEC);
    test_cec_assert_property(
        rig->fixture, "Devices",
        "[{'address': <byte 0x00>*'powerStatus': <'on'>}, {'address': <byte 0x04>*");
    test_forget(rig->fixture);
    test_pass(rig->fixture, 20 * TDAD_SEC);
    test_assert_sent(rig->fixture, "");
}

static void test_no_waking(Rig *rig, gconstpointer unused)
{
    say(rig, &rig->script, "10:36");
    test_pass(rig->fixture, 8 * TDAD_SEC);
    assert_heard(&rig->player, "");
    test_inject(rig->fixture, "5f:85");
    test_pass(rig->fixture, 200 * TDAD_MSEC);
    say(rig, &rig->player, "8f:82:10:00");
    g_assert_cmpuint(test_cec_count_sent(rig->fixture, "4f:82:*"), ==, 0);

    test_inject(rig->fixture, "5f:85");
    test_pass(rig->fixture, 200 * TDAD_MSEC);
    say(rig, &rig->script, "10:04 1f:82:10:00");
    test_assert_settings(rig->fixture, "tv.power=on tv.input=2.0.0.0");
    assert_active(rig, true);
}

static void test_after_suspend(Rig *rig, gconstpointer unused)
{
    tdad_cec_device_set_listening(rig->fixture->device, false);
    tdad_cec_device_set_listening(rig->fixture->device, true);
    say(rig, &rig->player, "80:04");
    test_inject(rig->fixture, "0f:85");
    test_pass(rig->fixture, 200 * TDAD_MSEC);
    say(rig, &rig->player, "8f:82:10:00");
    g_assert_cmpuint(test_cec_count_sent(rig->fixture, "4f:82:20:00"), ==, 1);
}

static void test_vendor_messages(Rig *rig, gconstpointer unused)
{
    test_hear(rig->fixture, "0f:87:00:80:45");
    test_forget(rig->fixture);
    say(rig, &rig->player, "80:89:10:02:ff:ff:00:05:05:45:55:5c:58:32 80:89:10:03");
    test_assert_sent(rig->fixture, "40:89:10:03");
    test_hear(rig->fixture, "0f:87:00:00:39 04:a0:00:00:39:44:10");
    assert_heard(&rig->script, "*01:a0:00:00:39:44:10");
}

static void readdress(Rig *rig, uint8_t type, uint16_t physical)
{
    const TdadCecAddressConfig config = {.count = 1, .types = {type}, .physical = physical};

    tdad_cec_addresses_configure(rig->fixture->addresses, &config);
}

static void test_address_change(Rig *rig, gconstpointer unused)
{
    GAsyncResult *queued = NULL;
    GAsyncResult *late = NULL;

    begin(rig, &rig->player, "80:8f", &queued);
    readdress(rig, CEC_OP_PRIM_DEVTYPE_TUNER, 0x4000);
    begin(rig, &rig->script, "1f:82:10:00", &late);
    await(rig, &queued, "ok");
    await(rig, &late, "ok");
    test_pass(rig->fixture, TDAD_SEC);
    test_hear(rig->fixture, "03:44:01");
    test_assert_settings(rig->fixture, "tv.input=4.0.0.0");
    assert_heard(&rig->player, "*08:90:00*08:44:01");
}

static void test_no_address(Rig *rig, gconstpointer unused)
{
    readdress(rig, CEC_OP_PRIM_DEVTYPE_PLAYBACK, CEC_PHYS_ADDR_INVALID);
    test_set(rig->fixture, "tv.power=standby");
    test_pass(rig->fixture, 10 * TDAD_SEC);
    test_forget(rig->fixture);
    transmit(rig, &rig->script, "10:8f", "NoLogicalAddress");
    transmit(rig, &rig->script, "11", "NotAcknowledged");
    say(rig, &rig->script, "1f:84:10:00:01 10:04 1f:82:10:00");
    test_assert_sent(rig->fixture, "f0:04");
    readdress(rig, CEC_OP_PRIM_DEVTYPE_PLAYBACK, 0x4000);
    test_pass(rig->fixture, 3 * TDAD_SEC);
    test_assert_settings(rig->fixture, "tv.power=on tv.input=4.0.0.0");
}

static void test_fairness(Rig *rig, gconstpointer unused)
{
    for (unsigned i = 0; i < TDAD_CEC_QUEUE_MAX; i++)
        begin(rig, &rig->script, "10:9f", NULL);
    transmit(rig, &rig->script, "10:9f", "QueueFull");
    transmit(rig, &rig->player, "80:8f", "ok");
    g_assert_cmpuint(test_cec_count_sent(rig->fixture, "40:9f"), <=, 2);
    tdad_peer_leave(rig->script.peer);
    test_pass(rig->fixture, 5 * TDAD_SEC);
    g_assert_cmpuint(test_cec_count_sent(rig->fixture, "40:9f"), <=, 3);
    assert_heard(&rig->player, "08:90:00");
}

static void test_waiting_is_bounded(Rig *rig, gconstpointer unused)
{
    GAsyncResult *first = NULL;

    readdress(rig, CEC_OP_PRIM_DEVTYPE_TUNER, 0x2000);
    begin(rig, &rig->script, "10:9f", &first);
    for (unsigned i = 1; i < TDAD_CEC_QUEUE_MAX; i++)
        begin(rig, &rig->script, "10:9f", NULL);
    transmit(rig, &rig->script, "10:9f", "QueueFull");
    tdad_peer_leave(rig->script.peer);
    await(rig, &first, "Cancelled");
}

static void test_limit(Rig *rig, gconstpointer unused)
{
    g_autoptr(GPtrArray) peers = g_ptr_array_new_with_free_func(g_object_unref);
    g_autoptr(GError) error = NULL;

    do
        g_ptr_array_add(peers, tdad_peer_new("one more"));
    while (tdad_cec_sharing_join(rig->sharing, peers->pdata[peers->len - 1], 1, 0xffff, &error));
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_LIMIT_EXCEEDED);
    g_assert_cmpuint(tdad_cec_sharing_count(rig->sharing), ==, TDAD_CEC_JOINED_MAX);
    join(rig, &rig->player, 11);
    tdad_peer_disconnect(rig->script.peer);
    g_assert_true(tdad_cec_sharing_join(rig->sharing, peers->pdata[peers->len - 1], 1, 0, NULL));
}

int main(int argc, char **argv)
{
    static const struct {
        const char *path;
        void (*run)(Rig *rig, gconstpointer unused);
        const char *simulation;
    } tests[] = {
        {"/sharing/script-comes-and-goes-unnoticed", test_visit, "tv.touchy=yes"},
        {"/sharing/each-question-gets-one-answer", test_one_answer},
        {"/sharing/keys-and-broadcasts-reach-every-program", test_commands_reach_all},
        {"/sharing/reply-reaches-only-the-program-that-asked", test_own_replies},
        {"/sharing/status-reports-follow-a-subscription", test_subscription},
        {"/sharing/device-at-the-believed-address-stays-reachable", test_exchange},
        {"/sharing/real-addresses-are-used-until-another-is-reported", test_real_addresses},
        {"/sharing/program-sees-no-rival-at-its-physical-address", test_claimed_neighbour},
        {"/sharing/selection-is-answered-once", test_selection, "tv.input=3.0.0.0"},
        {"/sharing/toggle-after-selection-means-on", test_toggle, "tv.input=3.0.0.0"},
        {"/sharing/others-learn-of-a-new-input", test_taking_input, "tv.input=3.0.0.0"},
        {"/sharing/program-is-told-that-it-is-the-source", test_asking_for_the_source},
        {"/sharing/only-a-sole-source-gives-up-the-input", test_giving_up_input},
        {"/sharing/commands-take-effect-and-show-in-the-state", test_power_and_volume},
        {"/sharing/answers-do-not-wake-the-tv", test_no_waking, "tv.routes-after-standby=yes"},
        {"/sharing/program-takes-the-input-after-a-suspend", test_after_suspend},
        {"/sharing/vendor-replies-are-held-back-and-vendor-keys-pass", test_vendor_messages},
        {"/sharing/change-of-address-goes-unnoticed", test_address_change},
        {"/sharing/tv-is-woken-without-an-address", test_no_address},
        {"/sharing/flood-delays-no-other-program", test_fairness},
        {"/sharing/messages-that-wait-for-an-address-are-bounded", test_waiting_is_bounded},
        {"/sharing/number-of-programs-is-bounded", test_limit},
    };

    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++)
        g_test_add(tests[i].path, Rig, tests[i].simulation, set_up, tests[i].run, tear_down);
    return g_test_run();
}
