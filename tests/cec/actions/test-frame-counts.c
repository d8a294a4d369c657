/*
 * Tests how many frames the everyday jobs put on the wire, and the retries that each message gets.
 */
#include "support/cec.h"

/* Counts the frames in the wire's log that match a glob pattern, and empties the log. */
static unsigned count_frames(TestFixture *fixture, const char *pattern)
{
    SimLog *log = sim_board_get_wire_log(fixture->board);
    g_auto(GStrv) lines = sim_log_lines(log);
    unsigned count = 0;

    for (char **line = lines; *line; line++)
        count += (unsigned)g_pattern_match_simple(pattern, *line);
    sim_log_clear(log);
    return count;
}

static void test_scan_polls_an_unused_address_twice(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_call(fixture, "Scan()", "()");
    test_pass(fixture, 5 * TDAD_SEC);
    g_assert_cmpuint(count_frames(fixture, "*"), <=, 55);
    test_cec_call(fixture, "Scan()", "()");
    g_assert_cmpuint(count_frames(fixture, "4e nack"), ==, 2);
}

static void test_other_messages_keep_their_retries(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_call(fixture, "Scan()", "()");
    test_cec_call(fixture, "QueryPower(8)", "NotAcknowledged: *");
    g_assert_cmpuint(count_frames(fixture, "48* nack"), ==, 2 + 6);
    test_set(fixture, "amp.present=no");
    test_cec_call(fixture, "Scan()", "()");
    g_assert_cmpuint(count_frames(fixture, "45 nack"), ==, 6);
}

static void test_configured_retries_are_never_exceeded(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("Retries=0");

    test_cec_call(fixture, "Scan()", "()");
    g_assert_cmpuint(count_frames(fixture, "4e nack"), ==, 1);
}

static void test_health_check_accepts_the_lowered_count(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("Retries=4");
    char *result = NULL;

    test_cec_begin(fixture, "Scan()", &result);
    while (!result) {
        tdad_chip_check(fixture->chip);
        test_pass(fixture, 10 * TDAD_MSEC);
    }
    test_cec_await(fixture, &result, "()");
    g_assert_null(strstr(fixture->chip_events->str, "settings-lost"));
}

static void test_poll_that_loses_arbitration_is_repeated(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "fault.wire-arbitration=2");
    test_cec_call(fixture, "Scan()", "()");
    test_cec_assert_property(fixture, "Devices", "*'osdName': <'TV'>*");
}

/* Counts the frames of a volume change, on an amplifier whose mode and volume are known. */
static unsigned count_change(const char *amplifier, const char *call, const char *volume)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_set(fixture, amplifier);
    test_cec_call(fixture, "QueryAudio()", "*");
    test_forget(fixture);
    test_cec_call(fixture, call, "({*");
    test_pass(fixture, 5 * TDAD_SEC);
    test_assert_settings(fixture, volume);
    return count_frames(fixture, "*");
}

static void test_volume_up_is_brief(void)
{
    static const char *const amplifiers[] = {"amp.reports=press", "amp.reports=release",
                                             "amp.reports=never"};

    for (size_t i = 0; i < G_N_ELEMENTS(amplifiers); i++) {
        g_assert_cmpuint(count_change(amplifiers[i], "ChangeVolume(1)", "amp.volume=31"), <=, 5);
        g_assert_cmpuint(count_change(amplifiers[i], "ChangeVolume(10)", "amp.volume=40"), <=, 24);
        g_assert_cmpuint(count_change(amplifiers[i], "ChangeVolume(-10)", "amp.volume=20"), <=, 24);
    }
    g_assert_cmpuint(count_change("amp.step-tenths=15", "ChangeVolume(1)", "amp.volume=31"), <=, 5);
    g_assert_cmpuint(count_change("amp.step-tenths=30", "ChangeVolume(10)", "amp.volume=60"), <=,
                     24);
}

static void test_series_of_keys_waits_once(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");
    const int64_t began = tdad_clock_now(fixture->clock);

    test_cec_call(fixture, "SendKeys(0, ['1', '2', '3'], 0)", "()");
    g_assert_cmpint(tdad_clock_now(fixture->clock) - began, <=, 1100 * TDAD_MSEC);
    test_assert_sent(fixture, "40:44:21 40:45 40:44:22 40:45 40:44:23 40:45");
    test_set(fixture, "tv.refuse-keys=1");
    test_cec_call(fixture, "SendKeys(0, ['1', '2', '3'], 0)", "FeatureAborted: *");
    g_assert_cmpuint(test_cec_count_sent(fixture, "40:44:23"), ==, 0);
    test_set(fixture, "tv.refuse-keys=1 tv.reply-delay=600");
    test_cec_call(fixture, "SendKeys(0, ['1', '2', '3'], 0)", "FeatureAborted: *");
    test_forget(fixture);
    test_cec_call(fixture, "SendKeys(0, [], 0)", "InvalidArgument: *1 to 64*");
    test_cec_call(fixture, "SendKeys(0, ['1', 'selct'], 0)", "InvalidArgument: *select*");
    test_assert_sent(fixture, "");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/frames/scan-polls-an-unused-address-twice",
                    test_scan_polls_an_unused_address_twice);
    g_test_add_func("/cec/frames/other-messages-keep-their-retries",
                    test_other_messages_keep_their_retries);
    g_test_add_func("/cec/frames/configured-retries-are-never-exceeded",
                    test_configured_retries_are_never_exceeded);
    g_test_add_func("/cec/frames/health-check-accepts-the-lowered-count",
                    test_health_check_accepts_the_lowered_count);
    g_test_add_func("/cec/frames/poll-that-loses-arbitration-is-repeated",
                    test_poll_that_loses_arbitration_is_repeated);
    g_test_add_func("/cec/frames/volume-up-is-brief", test_volume_up_is_brief);
    g_test_add_func("/cec/frames/series-of-keys-waits-once", test_series_of_keys_waits_once);
    return g_test_run();
}
