/*
 * Tests the vendor quirks, with the bytes that each vendor's TVs are known to send and with the
 * simulated TVs.
 */
#include <glib/gstdio.h>

#include "sim/room/tv.h"
#include "support/cec.h"
#include "support/match.h"

#define LG "0f:87:00:e0:91"
#define SAMSUNG "0f:87:00:00:f0"
#define PANASONIC "0f:87:00:80:45"
#define TOSHIBA "0f:87:00:00:39"

static TestFixture *start_with(const char *vendor)
{
    TestFixture *fixture = test_cec_start_shown("");

    test_hear(fixture, vendor);
    test_forget(fixture);
    return fixture;
}

/* The box boots beside a TV that is already on, and has to find out its brand. */
static TestFixture *boot_beside(const char *brand, const char *settings)
{
    TestFixture *fixture = test_cec_new(settings);

    test_set(fixture, brand);
    test_set(fixture, "tv.power=on");
    test_pass(fixture, 20 * TDAD_SEC);
    test_cec_call(fixture, "TakeInput()", "()");
    test_pass(fixture, 2 * TDAD_SEC);
    g_string_truncate(fixture->events, 0);
    return fixture;
}

static bool forwards(TestFixture *fixture, uint8_t code)
{
    return sim_tv_press_key(sim_board_get_tv(fixture->board), code, 0, NULL);
}

static void test_lg_forwards_its_remote_to_its_own_vendor_id(void)
{
    g_autoptr(TestFixture) fixture = boot_beside("tv.brand=lg", "AutoScan=yes");
    g_autoptr(TestFixture) plain = boot_beside("tv.brand=lg", "AutoScan=yes\nQuirks=no");

    test_cec_assert_property(fixture, "Quirks", "'LG'");
    test_cec_press(fixture, CEC_OP_UI_CMD_UP, 0);
    test_assert_events(fixture, "+KEY_UP -KEY_UP");
    g_assert_false(forwards(plain, CEC_OP_UI_CMD_UP));
}

static void test_lg_greeting_is_answered(void)
{
    g_autoptr(TestFixture) fixture = start_with(LG);

    /* The simulated TV here is a generic one, which refuses the box's vendor-specific answer. */
    test_cec_answers(fixture, "04:89:01", "40:89:02:05");
}

static void test_lg_connection_is_answered(void)
{
    g_autoptr(TestFixture) fixture = start_with(LG);

    test_cec_answers(fixture, "04:89:04:00", "40:89:05:01");
    test_cec_answers(fixture, "04:89:04:7f:01", "40:89:05:01");
    test_cec_answers(fixture, "04:89:04", "40:00:89:00");
}

static void test_lg_power_query_does_not_take_the_input(void)
{
    g_autoptr(TestFixture) fixture = start_with(LG);

    test_hear(fixture, "0f:82:00:00");
    test_cec_answers(fixture, "04:89:0b", "40:90:00");
    test_cec_call(fixture, "SetPowerStatus('standby')", "()");
    test_cec_answers(fixture, "04:89:a0", "40:90:01");
    test_cec_assert_property(fixture, "IsActiveSource", "false");
}

static void test_lg_deck_status_is_its_own_for_the_active_source(void)
{
    g_autoptr(TestFixture) fixture = start_with(LG);

    test_cec_answers(fixture, "04:1a:01", "40:1b:20");
    test_cec_answers(fixture, "04:1a:03", "40:1b:20");
    test_cec_answers(fixture, "54:1a:03", "45:1b:1a");
    test_cec_answers(fixture, "0f:82:00:00 04:1a:03", "40:1b:1a");
}

static void test_samsung_greeting_is_answered_only_if_directed(void)
{
    g_autoptr(TestFixture) fixture = start_with(SAMSUNG);
    g_autoptr(TestFixture) simulated = boot_beside("tv.brand=samsung", "AutoScan=yes");

    test_cec_answers(fixture, "04:a0:00:00:f0:23", "40:a0:00:00:f0:24:00:80");
    test_cec_answers(fixture, "0f:a0:00:00:f0:23", "");
    test_cec_answers(fixture, "04:8c", "4f:87:00:0c:03");
    g_assert_cmpuint(test_cec_count_sent(simulated, "40:a0:00:00:f0:24:00:80"), ==, 1);
}

static void test_samsung_buttons_are_keys(void)
{
    g_autoptr(TestFixture) fixture = boot_beside("tv.brand=samsung", "AutoScan=yes");

    test_hear(fixture, "04:8a:91 04:8b 04:8a:96 04:8b");
    test_assert_events(fixture, "+KEY_EXIT -KEY_EXIT +KEY_LIST -KEY_LIST");
    test_cec_press(fixture, CEC_OP_UI_CMD_BACK, 0);
    test_assert_events(fixture, "+KEY_EXIT -KEY_EXIT");
}

static void test_panasonic_unlocks_its_keys(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");
    g_autoptr(TestFixture) simulated = boot_beside("tv.brand=panasonic", "AutoScan=yes");
    g_autoptr(TestFixture) plain = boot_beside("tv.brand=panasonic", "Quirks=no");

    test_cec_answers(fixture, PANASONIC, "4f:87:00:80:45");
    test_cec_answers(fixture, "04:89:10:01:05", "40:89:10:02:ff:ff:00:05:05:45:55:5c:58:32");
    g_assert_true(forwards(simulated, CEC_OP_UI_CMD_F2_RED));
    g_assert_false(forwards(plain, CEC_OP_UI_CMD_F2_RED));
}

static void test_panasonic_broadcasts_its_power(void)
{
    g_autoptr(TestFixture) fixture = start_with(PANASONIC);

    test_cec_answers(fixture, "0f:a0:00:80:45:20:01", "");
    test_assert_events(fixture, "TvTurnedOff(true,)");
    test_cec_assert_property(fixture, "Devices", "[{'address': <byte 0x00>*'standby'>}, {*");
    test_cec_answers(fixture, "0f:a0:00:80:45:20:00", "");
    test_cec_assert_property(fixture, "Devices", "[{'address': <byte 0x00>*'on'>}, {*");
    test_set(fixture, "tv.brand=panasonic tv.power=standby");
    test_pass(fixture, 2 * TDAD_SEC);
    test_assert_events(fixture, "TvTurnedOn() TvTurnedOff(false,)");
}

static void test_philips_is_woken_twice(void)
{
    g_autoptr(TestFixture) fixture = test_cec_new("AutoScan=yes");

    test_set(fixture, "tv.brand=philips");
    test_pass(fixture, 20 * TDAD_SEC);

    const int64_t began = tdad_clock_now(fixture->clock);

    test_cec_call(fixture, "Wake(0)", "()");
    g_assert_cmpuint(test_cec_count_sent(fixture, "40:04"), ==, 2);
    g_assert_cmpint(tdad_clock_now(fixture->clock) - began, <, 2 * TDAD_SEC);
}

static void test_toshiba_commands_are_keys(void)
{
    g_autoptr(TestFixture) fixture = boot_beside("tv.brand=toshiba", "AutoScan=yes");

    test_inject(fixture, "04:a0:00:00:39:44:10 04:a0:00:00:39:45");
    test_pass(fixture, 450 * TDAD_MSEC);
    test_assert_events(fixture, "+KEY_MEDIA_TOP_MENU -KEY_MEDIA_TOP_MENU");
    test_hear(fixture, "04:a0:00:00:39:44:11 04:a0:00:00:39:45");
    test_cec_press(fixture, CEC_OP_UI_CMD_MEDIA_CONTEXT_SENSITIVE_MENU, 0);
    test_assert_events(fixture,
                       "+KEY_CONTEXT_MENU -KEY_CONTEXT_MENU +KEY_CONTEXT_MENU -KEY_CONTEXT_MENU");
}

static void test_quirks_follow_the_tv_alone(void)
{
    g_autoptr(TestFixture) fixture = start_with("5f:87:00:e0:91");

    test_cec_answers(fixture, "04:89:01", "40:8c 40:00:89:00");
    test_cec_answers(fixture, LG, "4f:87:00:e0:91");
    test_cec_answers(fixture, "54:89:01", "45:00:89:00");
    test_cec_answers(fixture, TOSHIBA, "4f:87:00:0c:03");
}

static void test_quirks_can_be_forced(void)
{
    g_autoptr(TestFixture) fixture = test_cec_new("Quirks=lg");

    test_pass(fixture, 2 * TDAD_SEC);
    g_assert_cmpuint(test_cec_count_sent(fixture, "4f:87:00:e0:91"), ==, 1);
    test_forget(fixture);
    test_cec_answers(fixture, SAMSUNG " 04:89:01", "40:89:02:05 40:8f");
}

static GPtrArray *load(const char *text, GError **error)
{
    g_autofree char *path = NULL;

    g_close(g_file_open_tmp(NULL, &path, NULL), NULL);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));

    GPtrArray *all = tdad_cec_quirks_load(path, error);

    g_unlink(path);
    return all;
}

static void test_own_file_comes_before_the_built_in_quirks(void)
{
    g_autoptr(GPtrArray) all = load("\xef\xbb\xbf[vendor Mine]\r\nid = 00:E0:91\r\n[rule "
                                    "a]\r\nreceive = 89 XX 02\r\nAction = Ignore # why not\r\n",
                                    NULL);
    const TdadCecQuirks *quirks = tdad_cec_quirks_find(all, 0x00e091);

    g_assert_cmpstr(quirks->name, ==, "Mine");
    g_assert_nonnull(tdad_cec_quirks_match(quirks, &TDAD_CEC_MESSAGE(0, 4, 0x89, 7, 2), false));
    g_assert_null(tdad_cec_quirks_match(quirks, &TDAD_CEC_MESSAGE(0, 4, 0x89, 7, 3), false));
    g_assert_cmpstr(tdad_cec_quirks_find(all, 0x0000f0)->name, ==, "Samsung");
}

static void test_bad_file_is_refused_with_its_line(void)
{
#define VENDOR "[Vendor A]\nId=0x123456\n[Rule a]\n"
    static const char *const cases[][2] = {
        {"[Rule a]\nReceive=89\nAction=ignore\n", "*:1:*[Vendor NAME]*"},
        {"[Vendor A]\nId=12\n", "*:2:*six hex digits*"},
        {VENDOR "Action=ignore\n", "*Receive*bytes in hex*"},
        {VENDOR "Receive=89:0g\nAction=ignore\n", "*:4:*bytes in hex*"},
        {VENDOR "Receive=89\n", "*one of Reply, Key and Action*"},
        {VENDOR "Receive=89\nKey=KEY_OK\nReply=89\n", "*one of Reply, Key and Action*"},
        {VENDOR "Receive=89\nKey=KEY_OKK\n", "*:5:*KEY_OK*"},
        {VENDOR "Receive=89\nReply=0102030405060708090a0b0c0d0e0f10\n", "*:5:*1 to 15 bytes*"},
        {VENDOR "Receive=89\nAction=ignore\nAdressing=either\n", "*:6:*Addressing*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(load(cases[i][0], &error));
        test_assert_match(error->message, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/vendor/lg-forwards-its-remote-to-its-own-vendor-id",
                    test_lg_forwards_its_remote_to_its_own_vendor_id);
    g_test_add_func("/cec/vendor/lg-greeting-is-answered", test_lg_greeting_is_answered);
    g_test_add_func("/cec/vendor/lg-connection-is-answered", test_lg_connection_is_answered);
    g_test_add_func("/cec/vendor/lg-power-query-does-not-take-the-input",
                    test_lg_power_query_does_not_take_the_input);
    g_test_add_func("/cec/vendor/lg-deck-status-is-its-own-for-the-active-source",
                    test_lg_deck_status_is_its_own_for_the_active_source);
    g_test_add_func("/cec/vendor/samsung-greeting-is-answered-only-if-directed",
                    test_samsung_greeting_is_answered_only_if_directed);
    g_test_add_func("/cec/vendor/samsung-buttons-are-keys", test_samsung_buttons_are_keys);
    g_test_add_func("/cec/vendor/panasonic-unlocks-its-keys", test_panasonic_unlocks_its_keys);
    g_test_add_func("/cec/vendor/panasonic-broadcasts-its-power",
                    test_panasonic_broadcasts_its_power);
    g_test_add_func("/cec/vendor/philips-is-woken-twice", test_philips_is_woken_twice);
    g_test_add_func("/cec/vendor/toshiba-commands-are-keys", test_toshiba_commands_are_keys);
    g_test_add_func("/cec/vendor/quirks-follow-the-tv-alone", test_quirks_follow_the_tv_alone);
    g_test_add_func("/cec/vendor/quirks-can-be-forced", test_quirks_can_be_forced);
    g_test_add_func("/cec/vendor/own-file-comes-before-the-built-in-quirks",
                    test_own_file_comes_before_the_built_in_quirks);
    g_test_add_func("/cec/vendor/bad-file-is-refused-with-its-line",
                    test_bad_file_is_refused_with_its_line);
    return g_test_run();
}
