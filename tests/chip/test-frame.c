/* Tests frame encoding and decoding against bytes taken from the data sheet's tables. */
#include "base/error.h"
#include "base/text.h"
#include "chip/frame.h"

static void assert_bytes(TdadFrame frame, const char *expected)
{
    g_autofree char *hex = tdad_text_format_hex((const uint8_t *)&frame, frame.count);

    g_assert_cmpstr(hex, ==, expected);
}

static TdadFrame parse(const char *hex)
{
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(hex, NULL);
    TdadFrame frame;

    memset(&frame, 0xff, sizeof frame);
    memcpy(&frame, bytes->data, bytes->len);
    return frame;
}

static void test_requests(void)
{
    const int64_t time = 1798761599; /* 2026-12-31 23:59:59 UTC */
    const uint8_t standby[8] = {0x36};
    const uint8_t wake[8] = {0x86, 0x44, 0, 0, 0, 0, 0, 0x04};

    assert_bytes(tdad_frame_cec((const uint8_t[]){0x40, 0x0d}, 2), "04:00:40:0d");
    assert_bytes(tdad_frame_rtc_read(), "0a:04:00:00:00:00:00:00:00:00");
    assert_bytes(tdad_frame_rtc_set(time), "0a:04:01:00:26:12:31:23:59:59");
    assert_bytes(tdad_frame_rtc_alarm(time, TDAD_RTC_ACTIVE | TDAD_RTC_STANDBY),
                 "0a:04:02:03:26:12:31:23:59:59");
    assert_bytes(tdad_frame_rtc_alarm(0, TDAD_RTC_STOPPED), "0a:04:02:00:00:00:00:00:00:00");
    assert_bytes(tdad_frame_rtc_timer(TDAD_RTC_TIMER_1, 1, TDAD_RTC_ACTIVE),
                 "0a:04:03:01:00:00:00:00:00:01");
    assert_bytes(tdad_frame_rtc_timer(TDAD_RTC_TIMER_2, TDAD_TIMER_SECONDS_MAX,
                                      TDAD_RTC_ACTIVE | TDAD_RTC_PERIODIC),
                 "0a:04:04:05:00:00:31:23:59:59");
    assert_bytes(tdad_frame_triggers(TDAD_TRIGGER_CEC, standby, wake),
                 "13:06:01:36:00:00:00:00:00:00:00:86:44:00:00:00:00:00:04");
    assert_bytes(tdad_frame_key_states(), "02:08");
    assert_bytes(tdad_frame_vfd_configure(&(TdadVfdGeometry){12, 28, 3, 1}),
                 "07:02:00:0c:1c:03:01");
    assert_bytes(tdad_frame_vfd_segments(1, (const uint8_t[]){0xaa, 0xbb}, 2, true),
                 "06:02:01:81:aa:bb");
}

static void test_indications(void)
{
    TdadFrame frame = parse("05:85:02:1e:7f");
    TdadIrCode code;
    uint8_t key;
    bool pressed;

    code = tdad_frame_read_ir(&frame);
    g_assert_true(code.rc6 && !code.toggle && code.address == 0x1e && code.command == 0x7f);

    frame = parse("03:86:8a");
    g_assert_true(tdad_frame_read_key(&frame, &key, &pressed) && key == 10 && !pressed);
    frame = parse("03:86:01");
    g_assert_true(tdad_frame_read_key(&frame, &key, &pressed) && key == 1 && pressed);
    frame = parse("03:86:0b");
    g_assert_false(tdad_frame_read_key(&frame, &key, &pressed));

    frame = parse("04:09:81:fe");
    g_assert_cmphex(tdad_frame_read_key_states(&frame), ==, 0x281);
    g_assert_true(tdad_frame_check_result(&frame, NULL));
}

static uint8_t bcd(int number)
{
    return (uint8_t)(number / 10 << 4 | number % 10);
}

static void assert_round_trip(int64_t time, const uint8_t date[6], uint8_t weekday)
{
    const TdadFrame request = tdad_frame_rtc_set(time);
    TdadFrame answer = {.count = 10, .selector = 0x05};
    int64_t read;

    g_assert_cmpmem(request.parameters + 2, 6, date, 6);
    memcpy(answer.parameters + 1, date, 6);
    answer.parameters[7] = weekday;
    g_assert_true(tdad_frame_read_time(&answer, &read));
    g_assert_cmpint(read, ==, time);
    answer.parameters[7] = (uint8_t)(weekday % 7 + 1);
    g_assert_false(tdad_frame_read_time(&answer, &read));
}

/* The expected dates are counted by hand, with no library, starting at Saturday 1 January 2000. */
static void test_every_day(void)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    int days = 0;

    for (int year = 0; year < 100; year++) {
        for (int month = 1; month <= 12; month++) {
            for (int day = 1; day <= lengths[month - 1] + (month == 2 && year % 4 == 0); day++) {
                const int second = days * 7919 % 86400;
                const uint8_t date[] = {bcd(year),
                                        bcd(month),
                                        bcd(day),
                                        bcd(second / 3600),
                                        bcd(second / 60 % 60),
                                        bcd(second % 60)};

                assert_round_trip(946684800 + days * INT64_C(86400) + second, date,
                                  (uint8_t)((days + 6) % 7 + 1));
                days++;
            }
        }
    }
    g_assert_cmpint(days, ==, 36525);
}

static void test_impossible_dates(void)
{
    static const char *const frames[] = {
        "0a:05:00:26:02:30:00:00:00:02", "0a:05:00:26:13:01:00:00:00:02",
        "0a:05:00:2a:01:01:00:00:00:03", "0a:05:00:26:01:01:24:00:00:05",
        "0a:05:00:26:01:01:00:00:60:05", "0a:05:00:00:00:00:00:00:00:00",
    };
    int64_t time;

    for (size_t i = 0; i < G_N_ELEMENTS(frames); i++) {
        const TdadFrame frame = parse(frames[i]);

        g_assert_false(tdad_frame_read_time(&frame, &time));
    }
}

static void test_shapes(void)
{
    unsigned confirmations = 0;
    unsigned indications = 0;

    for (unsigned head = 0; head <= UINT16_MAX; head++) {
        const TdadFrame frame = {.count = (uint8_t)head, .selector = (uint8_t)(head >> 8)};
        const TdadFrameKind kind = tdad_frame_classify(&frame);

        g_assert_true(kind == TDAD_FRAME_MALFORMED || (frame.count >= 2 && frame.count <= 19));
        confirmations += kind == TDAD_FRAME_CONFIRMATION;
        indications += kind == TDAD_FRAME_INDICATION;
    }
    g_assert_cmpuint(confirmations, ==, 5);
    /* CECData.ind has 16 valid lengths, CECData.ier has 17, and each other service has one. */
    g_assert_cmpuint(indications, ==, 16 + 17 + 4);
}

static void test_results(void)
{
    static const char *const rows[][2] = {
        {"03:03:80", "DisplayOff"},       {"03:03:81", "BadRequest"},
        {"03:03:b0", "BadServiceType"},   {"03:03:b1", "BadGridCount"},
        {"03:03:b2", "BadSegmentCount"},  {"03:03:b3", "TooManySegments"},
        {"03:03:b4", "BadMuxMode"},       {"03:03:b5", "BadBlankingPolarity"},
        {"03:03:b6", "BadSegmentOffset"}, {"03:03:b7", "DisplayNotConfigured"},
        {"0a:05:81", "BadRequest"},       {"0a:05:90", "ClockNotSet"},
        {"0a:05:91", "BadYear"},          {"0a:05:92", "BadMonth"},
        {"0a:05:93", "BadDay"},           {"0a:05:94", "BadHour"},
        {"0a:05:95", "BadMinute"},        {"0a:05:96", "BadSecond"},
        {"03:07:81", "BadRequest"},       {"03:07:a0", "BadTriggerSource"},
        {"03:07:85", "BadConfirmation"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        const TdadFrame frame = parse(rows[i][0]);
        g_autoptr(GError) error = NULL;

        g_assert_false(tdad_frame_check_result(&frame, &error));
        g_assert_cmpstr(tdad_error_code_name(tdad_error_code(error)), ==, rows[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/frame/requests-have-the-tables-bytes", test_requests);
    g_test_add_func("/frame/indications-are-read", test_indications);
    g_test_add_func("/frame/every-day-from-2000-to-2099-round-trips", test_every_day);
    g_test_add_func("/frame/impossible-dates-are-refused", test_impossible_dates);
    g_test_add_func("/frame/only-the-tables-counts-and-selectors-pass", test_shapes);
    g_test_add_func("/frame/each-panel-result-is-its-own-error", test_results);
    return g_test_run();
}
