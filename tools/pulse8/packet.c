/*
 * Frames and escapes packets. A packet runs from START to END. Inside it, a byte of FDh or more is
 * sent as ESCAPE followed by that byte minus 3.
 */
#include "packet.h"

enum {
    ESCAPE = 0xfd,
    END = 0xfe,
    START = 0xff,
    ESCAPE_OFFSET = 3,
};

/*
 * Returns true if the next byte belongs to a CEC message. libCEC does not escape a message's header
 * or opcode, so START or END in that position is data.
 */
static bool awaits_frame_byte(const P8Packet *packet)
{
    return packet->length == 1 &&
           (packet->bytes[0] == P8_TRANSMIT || packet->bytes[0] == P8_TRANSMIT_EOM);
}

static void append(P8Packet *packet, uint8_t byte)
{
    if (packet->length < P8_PACKET_MAX)
        packet->bytes[packet->length++] = byte;
}

const P8Packet *p8_packet_decode(P8Decoder *decoder, uint8_t byte)
{
    P8Packet *packet = &decoder->packet;
    const bool escaped = decoder->escaped;
    const bool is_marker =
        byte >= END && (!decoder->inside || escaped || !awaits_frame_byte(packet));

    decoder->escaped = false;
    if (is_marker && byte == START) {
        *decoder = (P8Decoder){.inside = true};
    } else if (!decoder->inside) {
        return NULL;
    } else if (is_marker) {
        if (escaped)
            append(packet, ESCAPE);
        decoder->inside = false;
        return packet->length ? packet : NULL;
    } else if (byte == ESCAPE && !escaped) {
        decoder->escaped = true;
    } else {
        append(packet, escaped ? (uint8_t)(byte + ESCAPE_OFFSET) : byte);
    }
    return NULL;
}

static void put(GByteArray *output, uint8_t byte)
{
    g_byte_array_append(output, &byte, 1);
}

void p8_packet_encode(const P8Packet *packet, GByteArray *output)
{
    put(output, START);
    for (size_t i = 0; i < packet->length; i++) {
        const uint8_t byte = packet->bytes[i];

        if (byte >= ESCAPE)
            put(output, ESCAPE);
        put(output, byte >= ESCAPE ? (uint8_t)(byte - ESCAPE_OFFSET) : byte);
    }
    put(output, END);
}
