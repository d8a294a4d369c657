/* Tests the opcode table against the kernel's encoders, and by decoding and encoding again. */
#include <string.h>

#include <linux/cec-funcs.h>

#include "base/text.h"
#include "cec/protocol/compose.h"
#include "cec/protocol/describe.h"

static void assert_described(const char *hex, const char *expected)
{
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(hex, NULL);
    TdadCecMessage message;

    g_assert_true(tdad_cec_message_init(&message, bytes->data, bytes->len, NULL));

    g_autofree char *text = tdad_cec_describe(&message);

    g_assert_cmpstr(text, ==, expected);
}

static void test_messages_read_as_words(void)
{
    assert_described("44", "Playback 1 -> Playback 1: Poll");
    assert_described("f0:04", "Unregistered -> TV: Image View On");
    assert_described("04:00:36:04",
                     "TV -> Playback 1: Feature Abort: opcode=Standby reason=refused");
    assert_described("50:7a:9e", "Audio System -> TV: Report Audio Status: mute=on volume=30");
    assert_described("04:90:09:01", "TV -> Playback 1: Report Power Status: status=0x09 extra=01");
    assert_described("04:fe:01", "TV -> Playback 1: Unknown: opcode=0xfe extra=01");
    assert_described("0f:82:10", "TV -> Broadcast: Active Source: extra=10 (too short)");
    assert_described("0f:8f", "TV -> Broadcast: Give Device Power Status (must not be broadcast)");
    assert_described("04:09:05:10",
                     "TV -> Playback 1: Record On: source=physical-address service=10 (too short)");
    assert_described("40:47:1b:22:20:ff",
                     "Playback 1 -> TV: Set OSD Name: name=\"\\x1b\\\" \\xff\"");
    assert_described("4f:a6:06:18:d0:00:10",
                     "Playback 1 -> Broadcast: Report Features: version=2.0 types=playback,audio "
                     "remoteProfile=80 features=deck-control");
}

static void test_backslash_in_a_name_cannot_pass_for_an_escape(void)
{
    const TdadCecMessage message = TDAD_CEC_MESSAGE(4, 0, CEC_MSG_SET_OSD_NAME, 'a', '\\', '"');
    g_autoptr(GVariant) pairs = g_variant_ref_sink(tdad_cec_describe_operands(&message));
    const char *name;

    assert_described("40:47:1b", "Playback 1 -> TV: Set OSD Name: name=\\x1b");
    assert_described("40:47:5c:78:31:62", "Playback 1 -> TV: Set OSD Name: name=\\\\x1b");
    assert_described("40:47:61:20:5c", "Playback 1 -> TV: Set OSD Name: name=\"a \\\\\"");
    g_assert_true(g_variant_lookup(pairs, "name", "&s", &name));
    g_assert_cmpstr(name, ==, "a\\\"");
}

static void assert_kernel_frame(struct cec_msg *frame, const char *expected)
{
    TdadCecMessage message;

    g_assert_true(tdad_cec_message_init(&message, frame->msg, frame->len, NULL));

    g_autofree char *text = tdad_cec_describe_body(&message);

    g_assert_cmpstr(text, ==, expected);
    cec_msg_init(frame, 0, 1);
}

static void test_packed_operands_agree_with_linux(void)
{
    struct cec_msg frame;

    cec_msg_init(&frame, 0, 1);
    cec_msg_set_analogue_timer(&frame, 0, 24, 12, 20, 15, 1, 45, 0x41, 2, 7668, 4);
    assert_kernel_frame(
        &frame,
        "Set Analogue Timer: day=24 month=12 hour=20 minute=15 durationHours=1 durationMinutes=45 "
        "repeat=saturday,sunday broadcastType=terrestrial frequency=7668 broadcastSystem=pal-i");
    cec_msg_clear_ext_timer(&frame, 0, 1, 2, 3, 4, 5, 6, 0, 5, 0, 0x2100);
    assert_kernel_frame(
        &frame,
        "Clear External Timer: day=1 month=2 hour=3 minute=4 durationHours=5 durationMinutes=6 "
        "repeat=none source=physical-address plug=0 physicalAddress=2.1.0.0");
    cec_msg_timer_status(&frame, 1, 2, 9, 0, 12, 30);
    assert_kernel_frame(&frame, "Timer Status: overlap=on media=none programmed=on info=9 "
                                "availableHours=12 availableMinutes=30");
    cec_msg_report_current_latency(&frame, 0x1000, 21, 1, 3, 9);
    assert_kernel_frame(&frame, "Report Current Latency: physicalAddress=1.0.0.0 videoLatency=21 "
                                "lowLatency=on compensation=partial-delay audioDelay=9");
}

static char *compose(const char *line)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    g_autoptr(GError) error = NULL;
    const TdadCecOpcode *opcode = tdad_cec_opcode_parse(words[0], &error);
    TdadCecMessage message;

    if (opcode &&
        tdad_cec_compose(&message, opcode, (const char *const *)words + 1, 0x1200, &error))
        return tdad_text_format_hex(message.bytes + 1, message.length - 1u);
    return g_strdup(error->message);
}

static void test_words_make_messages_or_say_why_not(void)
{
    static const char *const cases[][2] = {
        {"ImageViewOn", "04"},
        {"active_source", "82:12:00"},
        {"system-audio-mode-request", "70"},
        {"report-physical-address type=audio", "84:12:00:05"},
        {"routing-change to=2.0.0.0 1.0.0.0", "80:10:00:20:00"},
        {"report-audio-status on 30", "7a:9e"},
        {"device-vendor-id 00E091", "87:00:e0:91"},
        {"set-osd-name a=b", "47:61:3d:62"},
        {"feature-abort standby 4", "00:36:04"},
        {"image-veiw-on", "*nearest is Image View On"},
        {"standby now", "Standby: it takes 0 operands*"},
        {"play", "Play: the operand mode is missing"},
        {"menu-request open", "*request: *activate, deactivate, query"},
        {"report-audio-status on 128", "*volume: 128 is not from 0 to 127"},
        {"play mode=still mode=still", "*given twice"},
        {"set-menu-language en", "*3 letters"},
        {"select-digital-service 01", "*needs 7 bytes*"},
        {"record-on digital", "*needs 8 bytes of operands, not 1"},
        {"set-osd-name 123456789012345", "*16*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *actual = compose(cases[i][0]);

        if (!g_pattern_match_simple(cases[i][1], actual))
            g_assert_cmpstr(actual, ==, cases[i][1]);
    }
}

static GStrv operands_as_words(GVariant *pairs)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    const char *name;
    GVariant *value;
    GVariantIter iter;

    g_variant_iter_init(&iter, pairs);
    while (g_variant_iter_loop(&iter, "{&sv}", &name, &value)) {
        g_autofree char *word =
            g_variant_is_of_type(value, G_VARIANT_TYPE_STRING)
                ? g_strconcat(name, "=", g_variant_get_string(value, NULL), NULL)
                : g_strdup_printf("%s=%u", name, g_variant_get_uint32(value));

        g_strv_builder_add(words, word);
    }
    return g_strv_builder_end(words);
}

static void test_every_message_is_composed_from_its_description(void)
{
    for (const TdadCecOpcode *opcode = tdad_cec_opcodes; opcode->name; opcode++) {
        TdadCecMessage message = {opcode->min_length, {0, opcode->code}}, again;
        g_autoptr(GError) error = NULL;

        g_assert_true(opcode == tdad_cec_opcodes || opcode[-1].code < opcode->code);
        g_assert_true(tdad_cec_opcode_parse(opcode->name, NULL) == opcode);
        g_assert_nonnull(tdad_cec_opcode_find(opcode->reply));
        memset(message.bytes + 2, opcode->code == CEC_MSG_REPORT_CURRENT_LATENCY ? 0 : 0x31, 14);

        g_autoptr(GVariant) pairs = g_variant_ref_sink(tdad_cec_describe_operands(&message));
        g_auto(GStrv) words = operands_as_words(pairs);

        tdad_cec_compose(&again, opcode, (const char *const *)words, CEC_PHYS_ADDR_INVALID, &error);
        g_assert_no_error(error);
        g_assert_cmpmem(again.bytes, again.length, message.bytes, message.length);
    }
}

static void test_any_frame_reads_as_safe_text(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(9951);

    for (unsigned i = 0; i < 256 * 16 * 4; i++) {
        TdadCecMessage message = {(uint8_t)(1 + i / 256 % 16)};

        for (size_t j = 0; j < message.length; j++)
            message.bytes[j] = (uint8_t)(j == 1 ? i : g_rand_int(random));

        g_autofree char *text = tdad_cec_describe(&message);

        g_assert_true(g_utf8_validate(text, -1, NULL));
        for (const char *c = text; *c; c = g_utf8_next_char(c))
            g_assert_false(g_unichar_iscntrl(g_utf8_get_char(c)));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/opcodes/messages-read-as-words", test_messages_read_as_words);
    g_test_add_func("/cec/opcodes/backslash-in-a-name-cannot-pass-for-an-escape",
                    test_backslash_in_a_name_cannot_pass_for_an_escape);
    g_test_add_func("/cec/opcodes/packed-operands-agree-with-linux",
                    test_packed_operands_agree_with_linux);
    g_test_add_func("/cec/opcodes/words-make-messages-or-say-why-not",
                    test_words_make_messages_or_say_why_not);
    g_test_add_func("/cec/opcodes/every-message-is-composed-from-its-description",
                    test_every_message_is_composed_from_its_description);
    g_test_add_func("/cec/opcodes/any-frame-reads-as-safe-text", test_any_frame_reads_as_safe_text);
    return g_test_run();
}
