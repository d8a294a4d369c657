/* Tests the adapter's packets and commands, and the translation of physical addresses. */
#include "cec/protocol/translation.h"
#include "pulse8/firmware.h"

static uint8_t byte_of(const char *hex)
{
    return (uint8_t)(g_ascii_xdigit_value(hex[0]) * 16 + g_ascii_xdigit_value(hex[1]));
}

static void append_hex(GString *text, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        g_string_append_printf(text, "%02x", bytes[i]);
}

/*
 * `expected` lists each answer, followed by any request to the daemon: a message in <>, or an
 * address mask in [].
 */
static void assert_answers(const char *input, const char *expected)
{
    g_autoptr(GString) answers = g_string_new(NULL);
    P8Decoder decoder = {0};
    P8Firmware firmware = {0};

    for (; *input; input += 2) {
        const P8Packet *command = p8_packet_decode(&decoder, byte_of(input));
        P8Request request;

        if (!command)
            continue;

        const P8Packet answer = p8_firmware_handle(&firmware, command, 0xffff, &request);

        append_hex(answers, answer.bytes, answer.length);
        if (request.kind == P8_REQUEST_ACKNOWLEDGE)
            g_string_append_printf(answers, "[%04x]", request.addresses);
        if (request.kind == P8_REQUEST_TRANSMIT) {
            g_string_append_c(answers, '<');
            append_hex(answers, request.message.bytes, request.message.length);
            g_string_append_c(answers, '>');
        }
        g_string_append_c(answers, ' ');
    }
    g_assert_cmpstr(g_strchomp(answers->str), ==, expected);
}

static void test_commands(void)
{
    assert_answers("ff01fe", "0801");
    assert_answers("ff15fe", "15000c");
    assert_answers("ff1ffe", "1f1000");
    assert_answers("ff0a8110fe", "080a[0110]");
    assert_answers("ff0e00feff0b40feff0cfdfbfe", "080e 080b 080c<40fe>");
    assert_answers("ff16fe", "0916");
    assert_answers("ff0a01fe", "090a");
    assert_answers("ff010101010101010101010101010101010101010101010101010101fe", "0901");
}

static void test_noise(void)
{
    assert_answers("41540dfefffeff0aff01fe01fe", "0801");
    assert_answers("ff0afdff01fe", "0801");
}

static void test_unescaped(void)
{
    assert_answers("ff0bfffeff0cfffe", "080b 080c<ffff>");
    assert_answers("ff0cfefeff0cfdfe", "080c<fe> 080c<fd>");
}

static void test_spoilt_messages(void)
{
    g_autoptr(GString) input = g_string_new(NULL);
    g_autoptr(GString) answers = g_string_new(NULL);

    assert_answers("ff0b40feff0e00feff0c44fe", "080b 080e 080c<44>");
    assert_answers("ff0b40feff0b0102feff0c36feff0c40fe", "080b 090b 090c 080c<40>");
    assert_answers("ff0b40feff0c0102feff0c40fe", "080b 090c 080c<40>");
    for (int i = 0; i < CEC_MAX_MSG_SIZE; i++) {
        g_string_append(input, "ff0b40fe");
        g_string_append(answers, "080b ");
    }
    assert_answers(g_string_append(input, "ff0c40feff0c41fe")->str,
                   g_string_append(answers, "090c 080c<41>")->str);
}

static void test_round_trip(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(8);
    P8Decoder decoder = {0};

    for (int round = 0; round < 5000; round++) {
        g_autoptr(GByteArray) bytes = g_byte_array_new();
        P8Packet packet = {(uint8_t)g_rand_int_range(random, 2, P8_PACKET_MAX + 1)};
        const P8Packet *decoded = NULL;

        /*
         * Use bytes from 0xf0 to 0x0f, which include the markers and the specially treated codes.
         */
        for (size_t i = 0; i < packet.length; i++)
            packet.bytes[i] = (uint8_t)g_rand_int_range(random, 0xf0, 0x110);
        p8_packet_encode(&packet, bytes);
        for (size_t i = 0; i < bytes->len; i++) {
            g_assert_null(decoded);
            decoded = p8_packet_decode(&decoder, bytes->data[i]);
        }
        g_assert_nonnull(decoded);
        g_assert_cmpmem(decoded->bytes, decoded->length, packet.bytes, packet.length);
    }
}

/* A message starts with > on its way to the line, and with < on its way to the program. */
static void assert_becomes(TdadCecTranslation *translation, const char *before, const char *after)
{
    g_autoptr(GString) text = g_string_new(NULL);
    TdadCecMessage message = {0};

    for (const char *hex = before + 1; *hex; hex += 2)
        message.bytes[message.length++] = byte_of(hex);
    if (*before == '>')
        tdad_cec_translate_outgoing(translation, &message);
    else
        tdad_cec_translate_incoming(translation, &message);
    append_hex(text, message.bytes, message.length);
    g_assert_cmpstr(text->str, ==, after);
}

static void test_translation(void)
{
    static const char *const steps[][2] = {
        {">4f821000", "4f821000"},
        {">4f84100004", "4f84210004"},
        {">4f821000", "4f822100"},
        {">409d1000", "409d2100"},
        {">45701000", "45702100"},
        {">4f823000", "4f823000"},
        {">4f8210", "4f8210"},
        {">40471000", "40471000"},
        {"<0f862100", "0f861000"},
        {"<0f861000", "0f862100"},
        {"<0f8021001000", "0f8010002100"},
        {"<8f84210004", "8f84210004"},
        {"<8f84100004", "8f84210004"},
        {">0f84000000", "0f84000000"},
    };
    TdadCecTranslation translation = {.real = 0x2100, .assumed = 0xffff};

    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++)
        assert_becomes(&translation, steps[i][0], steps[i][1]);
    translation.real = 0xffff;
    assert_becomes(&translation, ">4f84300004", "4f84300004");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pulse8/commands-are-answered-or-rejected", test_commands);
    g_test_add_func("/pulse8/noise-between-packets-is-ignored", test_noise);
    g_test_add_func("/pulse8/unescaped-header-and-opcode-are-understood", test_unescaped);
    g_test_add_func("/pulse8/corrupt-message-is-never-sent", test_spoilt_messages);
    g_test_add_func("/pulse8/any-packet-survives-encoding", test_round_trip);
    g_test_add_func("/pulse8/physical-address-is-translated-both-ways", test_translation);
    return g_test_run();
}
