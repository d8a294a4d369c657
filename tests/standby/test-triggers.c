/* Tests trigger names, the chip's trigger tables, and keys that both begin and end Standby. */
#include "support/files.h"
#include "support/rtc-standby.h"

/* Half a table of empty slots. */
#define NO_OPCODES "01:01:01:01:01:01:01:01"
#define NO_KEYS "00:00:00:00:00:00:00:00"
#define NO_BYTES "ff:ff:ff:ff:ff:ff:ff:ff"
#define NO_FLAGS "fc:fc:fc:fc:fc:fc:fc:fc"

#define SETTLE (2 * TDAD_SEC)

static void has_wake(TestFixture *fixture, const char *names)
{
    const TdadTriggers *triggers =
        tdad_trigger_store_get(tdad_standby_get_triggers(fixture->standby));
    g_autofree char *joined = g_strjoinv(" ", triggers->wake.names);

    g_assert_cmpstr(joined, ==, names);
}

/* Table 31: count, selector, source, eight codes for Standby and eight for waking. */
static void test_defaults(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_assert_service_requests(fixture, "06",
                                 "13:06:01:" NO_OPCODES ":86:44:41:04:0d:70:01:01 "
                                 "13:06:02:" NO_KEYS ":" NO_KEYS " "
                                 "13:06:05:" NO_FLAGS ":" NO_FLAGS " "
                                 "13:06:03:" NO_BYTES ":" NO_BYTES " "
                                 "13:06:04:" NO_BYTES ":" NO_BYTES);
    test_ok(test_standby_enter(fixture));
    test_hear(fixture, "04:8f");
    test_assert_setting(fixture, "chip.standby", "yes");
    test_hear(fixture, "04:44:6d");
    test_assert_setting(fixture, "chip.standby", "no");
}

static void test_standby_codes_go_in_last(TestFixture *fixture)
{
    test_fixture_configure(fixture, "WakeTriggers=none");
    test_rtc_start(fixture);
    test_forget(fixture);
    test_ok(test_standby_set_triggers(fixture, "cec:0x86 infrared:KEY_POWER panel:KEY_POWER",
                                      "cec:standby infrared:rc5:31:127 panel:10"));
    test_assert_service_requests(fixture, "06",
                                 "13:06:01:" NO_OPCODES ":86:01:01:01:01:01:01:01 "
                                 "13:06:02:" NO_KEYS ":03:00:00:00:00:00:00:00 "
                                 "13:06:05:" NO_FLAGS ":00:01:02:03:fc:fc:fc:fc "
                                 "13:06:03:7f:7f:ff:ff:ff:ff:ff:ff:0c:0c:0c:0c:ff:ff:ff:ff "
                                 "13:06:04:1f:1f:ff:ff:ff:ff:ff:ff:00:00:04:04:ff:ff:ff:ff "
                                 "13:06:01:36:01:01:01:01:01:01:01:86:01:01:01:01:01:01:01 "
                                 "13:06:02:0a:00:00:00:00:00:00:00:03:00:00:00:00:00:00:00 "
                                 "13:06:05:00:01:fc:fc:fc:fc:fc:fc:00:01:02:03:fc:fc:fc:fc");
}

static void test_either_toggle_wakes(TestFixture *fixture)
{
    test_fixture_configure(
        fixture, "WakeTriggers=infrared:KEY_POWER, infrared:rc5:5:100, infrared:rc6:255:1");
    test_rtc_start(fixture);
    for (unsigned press = 0; press < 8; press++) {
        static const SimInfraredFrame keys[] = {
            {false, 0, 12}, {true, 4, 12}, {false, 5, 100}, {true, 255, 1}};
        SimInfraredFrame frame = keys[press / 2];

        frame.toggle = press % 2;
        test_ok(test_standby_enter(fixture));
        test_press_infrared(fixture, frame, 1);
        test_pass(fixture, SETTLE);
        test_assert_events(fixture, "asleep request; awake unknown");
    }
}

static void test_power_key_does_not_flap(TestFixture *fixture)
{
    test_fixture_configure(fixture,
                           "WakeTriggers=infrared:KEY_POWER\nStandbyTriggers=infrared:KEY_POWER");
    test_rtc_start(fixture);
    for (unsigned frames = 1; frames < 40; frames += 7) {
        test_pass(fixture, SETTLE);
        test_press_infrared(fixture, (SimInfraredFrame){false, 0, 12, false}, frames);
        test_pass(fixture, SETTLE);
        test_assert_events(fixture, "asleep trigger");
        test_press_infrared(fixture, (SimInfraredFrame){false, 0, 12, true}, frames);
        test_pass(fixture, SETTLE);
        test_assert_events(fixture, "awake unknown");
    }
}

static void test_key_that_booted_the_box(TestFixture *fixture)
{
    test_fixture_configure(fixture,
                           "WakeTriggers=infrared:KEY_POWER\nStandbyTriggers=infrared:KEY_POWER");
    test_rtc_start(fixture);
    test_ok(test_standby_enter(fixture));
    test_fixture_stop(fixture);
    test_press_infrared(fixture, (SimInfraredFrame){false, 0, 12}, 3);
    test_rtc_start(fixture);
    test_press_infrared(fixture, (SimInfraredFrame){false, 0, 12}, 30);
    test_pass(fixture, SETTLE);
    test_assert_events(fixture, "asleep request");
    test_assert_setting(fixture, "chip.standby", "no");
}

static void test_spellings(TestFixture *fixture)
{
    test_fixture_configure(fixture,
                           "WakeTriggers=CEC:Image View On, cec: 86h, cec:0x86, cec:0xee, "
                           "Infrared:power, infrared:RC6:0x10:0x0c, panel:key_power, panel:10");
    test_rtc_start(fixture);
    has_wake(fixture, "cec:image-view-on cec:set-stream-path cec:0xee infrared:KEY_POWER "
                      "infrared:rc6:16:12 panel:KEY_POWER panel:10");
}

static void test_bad_names(TestFixture *fixture)
{
    static const char *const cases[][2] = {
        {"standby", "begins with cec:"},
        {"radio:1", "begins with cec:"},
        {"cec:44", "hex or decimal"},
        {"cec:0x100", "0 to 255"},
        {"cec:standbye", "tandby"},
        {"cec:", "cec:"},
        {"cec:feature-abort", "unused slot"},
        {"infrared:rc5:0:0", "unused slot"},
        {"infrared:rc5:32:1", "up to 31"},
        {"infrared:nec:1:1", "rc5:ADDRESS:COMMAND"},
        {"infrared::", "rc5:ADDRESS:COMMAND"},
        {"infrared:KEY_UP", "Keymaps"},
        {"panel:0", "1 to 10"},
        {"panel:11", "1 to 10"},
        {"panel:KEY_UP", "PanelKey1"},
        {"panel:\033[2J", "\\x1b"},
    };

    test_fixture_configure(fixture, "WakeTriggers=panel:1");
    test_rtc_start(fixture);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        test_refused(test_standby_set_triggers(fixture, cases[i][0], ""),
                     TDAD_ERROR_INVALID_ARGUMENT, cases[i][1]);
    has_wake(fixture, "panel:1");
}

static void test_full_table(TestFixture *fixture)
{
    static const char *const full[][2] = {
        {"panel:1 panel:2 panel:3 panel:4 panel:5 panel:6 panel:7 panel:8", " panel:9"},
        {"infrared:KEY_POWER infrared:rc5:1:1 infrared:rc5:1:2", " infrared:rc5:1:3"},
        {"cec:0xe1 cec:0xe2 cec:0xe3 cec:0xe4 cec:0xe5 cec:0xe6 cec:0xe7 cec:0xe8", " cec:play"},
    };

    test_rtc_start(fixture);
    for (size_t i = 0; i < G_N_ELEMENTS(full); i++) {
        g_autofree char *more = g_strconcat(full[i][0], full[i][1], NULL);

        test_ok(test_standby_set_triggers(fixture, full[i][0], ""));
        test_forget(fixture);
        test_refused(test_standby_set_triggers(fixture, more, ""), TDAD_ERROR_LIMIT_EXCEEDED,
                     "wake: ");
        test_refused(test_standby_set_triggers(fixture, "", more), TDAD_ERROR_LIMIT_EXCEEDED,
                     "standby: ");
        has_wake(fixture, full[i][0]);
        test_assert_service_requests(fixture, "06", "");
    }
}

static void test_result_codes(TestFixture *fixture)
{
    g_autofree char *tables = NULL;

    test_rtc_start(fixture);
    test_set(fixture, "fault.result=0xa0");
    test_ok(test_standby_set_triggers(fixture, "panel:5", ""));
    test_assert_warned(fixture, "could not be written");
    test_set(fixture, "fault.result=0xa0");
    test_refused(test_standby_enter(fixture), TDAD_ERROR_BAD_TRIGGER_SOURCE, "");
    test_set(fixture, "fault.result=0x81");
    test_refused(test_standby_enter(fixture), TDAD_ERROR_BAD_REQUEST, "");
    test_pass(fixture, 3 * TDAD_SEC);
    tables = sim_board_get(fixture->board, "standby.tables", NULL);
    g_assert_nonnull(strstr(tables, NO_KEYS ":05:00"));
    test_assert_events(fixture, "");
}

static void test_clients_outlast_a_restart(TestFixture *fixture)
{
    test_fixture_configure(fixture, "WakeTriggers=panel:1");
    test_rtc_start(fixture);
    test_ok(test_standby_set_triggers(fixture, "panel:2", ""));
    test_fixture_stop(fixture);
    test_rtc_start(fixture);
    has_wake(fixture, "panel:2");
    test_ok(test_standby_set_triggers(fixture, NULL, NULL));
    has_wake(fixture, "panel:1");
    test_fixture_stop(fixture);
    test_rtc_start(fixture);
    has_wake(fixture, "panel:1");
}

static void test_stored_name_without_meaning(TestFixture *fixture)
{
    test_fixture_configure(fixture, "WakeTriggers=panel:1");
    test_file_write(
        fixture->folder, "hdmi0.triggers.json",
        "{\"version\": 1, \"wake\": [\"infrared:KEY_UP\"], \"standby\": [\"panel:2\"]}");
    test_rtc_start(fixture);
    test_assert_warned(fixture, "infrared:KEY_UP");
    has_wake(fixture, "panel:1");
    test_press_panel_key(fixture, 2);
    test_pass(fixture, SETTLE);
    test_assert_events(fixture, "");
}

static void test_other_unused_code(TestFixture *fixture)
{
    test_set(fixture, "standby.unused-code=1");
    test_fixture_configure(fixture, "UnusedTriggerCode=1");
    test_rtc_start(fixture);
    test_hear(fixture, "04:00:36:04");
    test_press_infrared(fixture, (SimInfraredFrame){0}, 1);
    test_press_panel_key(fixture, 1);
    test_pass(fixture, SETTLE);
    test_assert_events(fixture, "");
    test_refused(test_standby_set_triggers(fixture, "panel:1", ""), TDAD_ERROR_INVALID_ARGUMENT,
                 "unused slot");
}

/* Sends every defined kind of input that an empty slot holding 00h or 01h could match. */
static void send_low_codes(TestFixture *fixture)
{
    test_hear(fixture, "04:00:36:04");
    test_press_panel_key(fixture, 1);
    for (unsigned bits = 0; bits < 16; bits++)
        test_press_infrared(
            fixture, (SimInfraredFrame){bits & 1, bits >> 1 & 1, bits >> 2 & 1, bits >> 3}, 1);
    test_press_infrared(fixture, (SimInfraredFrame){true, 255, 255, true}, 1);
    test_pass(fixture, SETTLE);
}

static void test_empty_slots_match_nothing(TestFixture *fixture)
{
    static const char *const settings[] = {"", "UnusedTriggerCode=0", "UnusedTriggerCode=1"};

    for (size_t i = 0; i < 2 * G_N_ELEMENTS(settings); i++) {
        test_set(fixture, i % 2 ? "standby.unused-code=1" : "standby.unused-code=0");
        test_fixture_configure(fixture, settings[i / 2]);
        test_rtc_start(fixture);
        send_low_codes(fixture);
        test_standby_settles(fixture, "");
        test_standby_fall_asleep(fixture);
        send_low_codes(fixture);
        test_standby_settles(fixture, "");
        test_ok(test_standby_leave(fixture));
        test_assert_events(fixture, "awake request");
        test_fixture_stop(fixture);
    }
}

static void test_doubtful_trigger_is_not_the_only_wake(TestFixture *fixture)
{
    static const char *const doubtful[] = {"panel:1", "cec:0x01", "infrared:rc5:5:1",
                                           "infrared:rc6:1:12"};

    test_rtc_start(fixture);
    for (size_t i = 0; i < G_N_ELEMENTS(doubtful); i++) {
        test_ok(test_standby_set_triggers(fixture, doubtful[i], "panel:2"));
        g_assert_false(tdad_standby_can_wake(fixture->standby));
        test_refused(test_standby_enter(fixture), TDAD_ERROR_NO_WAKE_SOURCE, "UnusedTriggerCode=0");
    }
    test_fixture_stop(fixture);
    test_press_panel_key(fixture, 2);
    test_assert_setting(fixture, "chip.standby", "no");

    test_fixture_configure(fixture, "UnusedTriggerCode=0");
    test_rtc_start(fixture);
    test_ok(test_standby_set_triggers(fixture, "panel:1", ""));
    test_standby_fall_asleep(fixture);
    test_press_panel_key(fixture, 1);
    test_standby_settles(fixture, "awake unknown");
}

static void test_address_zero_wakes(TestFixture *fixture)
{
    test_fixture_configure(fixture, "WakeTriggers=infrared:rc5:0:12");
    test_rtc_start(fixture);
    for (unsigned bits = 0; bits < 4; bits++) {
        test_set(fixture, bits & 2 ? "standby.unused-code=1" : "standby.unused-code=0");
        test_standby_fall_asleep(fixture);
        test_press_infrared(fixture, (SimInfraredFrame){.command = 12, .toggle = bits & 1}, 1);
        test_standby_settles(fixture, "awake unknown");
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_rtc_add_once("/triggers/defaults-only-wake", test_defaults);
    test_rtc_add("/triggers/standby-codes-go-in-last", test_standby_codes_go_in_last);
    test_rtc_add("/triggers/infrared-key-wakes-with-either-toggle", test_either_toggle_wakes);
    test_rtc_add("/triggers/held-power-key-switches-once", test_power_key_does_not_flap);
    test_rtc_add("/triggers/key-that-booted-the-box-does-not-switch-it-off",
                 test_key_that_booted_the_box);
    test_rtc_add_once("/triggers/spellings-become-standard", test_spellings);
    test_rtc_add_once("/triggers/bad-name-is-refused-with-the-remedy", test_bad_names);
    test_rtc_add_once("/triggers/table-that-does-not-fit-is-refused", test_full_table);
    test_rtc_add("/triggers/refused-table-keeps-the-box-awake-and-is-retried", test_result_codes);
    test_rtc_add_once("/triggers/triggers-of-a-client-survive-a-restart",
                      test_clients_outlast_a_restart);
    test_rtc_add_once("/triggers/invalid-stored-name-falls-back-to-the-configuration",
                      test_stored_name_without_meaning);
    test_rtc_add("/triggers/unused-code-can-be-1", test_other_unused_code);
    test_rtc_add("/triggers/infrared-address-0-wakes-with-either-unused-code",
                 test_address_zero_wakes);
    test_rtc_add_once("/triggers/empty-slots-match-nothing-whichever-code-is-unused",
                      test_empty_slots_match_nothing);
    test_rtc_add_once("/triggers/trigger-that-may-mean-unused-is-not-the-only-way-to-wake",
                      test_doubtful_trigger_is_not_the_only_wake);
    return g_test_run();
}
