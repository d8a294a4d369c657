/* Fuzz target for the bytes that a program writes to the emulated Pulse-Eight adapter. */
#include "cec/protocol/translation.h"
#include "pulse8/firmware.h"
#include "target.h"

static void check_packet(const P8Packet *packet)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    P8Decoder decoder = {0};
    const P8Packet *again = NULL;

    g_assert_true(packet->length >= 1 && packet->length <= P8_PACKET_MAX);
    p8_packet_encode(packet, bytes);
    for (unsigned i = 0; i < bytes->len; i++) {
        g_assert_null(again);
        again = p8_packet_decode(&decoder, bytes->data[i]);
    }
    g_assert_nonnull(again);
    g_assert_cmpmem(again->bytes, again->length, packet->bytes, packet->length);
}

/* Checks the message again as a received one, as if another device had sent it. */
static void check_reception(const TdadCecMessage *message)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    P8Decoder decoder = {0};
    TdadCecMessage again = {0};

    p8_firmware_encode_message(message, bytes);
    for (unsigned i = 0; i < bytes->len; i++) {
        const P8Packet *packet = p8_packet_decode(&decoder, bytes->data[i]);

        if (!packet)
            continue;
        again.bytes[again.length++] = packet->bytes[1];
        g_assert_cmpint((packet->bytes[0] & P8_FRAME_EOM) != 0, ==,
                        again.length == message->length);
    }
    g_assert_true(tdad_cec_message_equal(&again, message));
}

static void check_transmission(TdadCecTranslation *translation, const TdadCecMessage *message)
{
    TdadCecMessage translated = *message;

    g_assert_true(message->length >= 1 && message->length <= CEC_MAX_MSG_SIZE);
    tdad_cec_translate_outgoing(translation, &translated);
    tdad_cec_translate_incoming(translation, &translated);
    g_assert_cmpuint(translated.length, ==, message->length);
    g_assert_cmpmem(translated.bytes, 2, message->bytes, 2);
    check_reception(&translated);
}

bool fuzz_pulse8(const uint8_t *data, size_t size)
{
    TdadCecTranslation translation = {.real = 0x2100, .assumed = CEC_PHYS_ADDR_INVALID};
    P8Decoder decoder = {0};
    P8Firmware firmware = {0};
    bool accepted = true;

    for (size_t i = 0; i < size; i++) {
        const P8Packet *command = p8_packet_decode(&decoder, data[i]);
        P8Request request;

        if (!command)
            continue;

        const P8Packet answer = p8_firmware_handle(&firmware, command, translation.real, &request);

        check_packet(command);
        check_packet(&answer);
        accepted &= answer.bytes[0] != P8_COMMAND_REJECTED;
        if (request.kind != P8_REQUEST_NONE)
            g_assert_cmphex(answer.bytes[0], ==, P8_COMMAND_ACCEPTED);
        if (request.kind == P8_REQUEST_TRANSMIT)
            check_transmission(&translation, &request.message);
    }
    return accepted;
}
