/* The CEC message type, and the text forms of logical and physical addresses. */
#pragma once

#include <glib.h>
#include <linux/cec.h>
#include <stdbool.h>
#include <stdint.h>

/* Older versions of <linux/cec.h> lack this opcode. */
#ifndef CEC_MSG_SET_AUDIO_VOLUME_LEVEL
#define CEC_MSG_SET_AUDIO_VOLUME_LEVEL 0x73
#endif

typedef struct {
    uint8_t length;
    uint8_t bytes[CEC_MAX_MSG_SIZE]; /* the header, the opcode, the operands */
    /*
     * If set, the message is retried only once, which is the minimum that CEC requires. This is for
     * messages that are not expected to be acknowledged.
     */
    bool retry_once;
} TdadCecMessage;

/*
 * Builds a message from the initiator, the destination, the opcode and any operands, as in
 * TDAD_CEC_MESSAGE(4, 0, CEC_MSG_IMAGE_VIEW_ON).
 */
#define TDAD_CEC_MESSAGE(from, to, ...)                                                            \
    ((TdadCecMessage){.length = 1 + sizeof((const uint8_t[]){__VA_ARGS__}),                        \
                      .bytes = {(uint8_t)((from) << 4 | (to)), __VA_ARGS__}})

/* Builds a poll, which is a message with a header and no opcode. */
static inline TdadCecMessage tdad_cec_poll_message(uint8_t from, uint8_t to)
{
    return (TdadCecMessage){.length = 1, .bytes = {(uint8_t)(from << 4 | to)}};
}

static inline uint8_t tdad_cec_initiator(const TdadCecMessage *message)
{
    return message->bytes[0] >> 4;
}

static inline uint8_t tdad_cec_destination(const TdadCecMessage *message)
{
    return message->bytes[0] & 0x0f;
}

static inline bool tdad_cec_is_broadcast(const TdadCecMessage *message)
{
    return tdad_cec_destination(message) == CEC_LOG_ADDR_BROADCAST;
}

/* True for a poll from and to the same address, which tests whether that address is free. */
static inline bool tdad_cec_is_self_poll(const TdadCecMessage *message)
{
    return message->length == 1 && !tdad_cec_is_broadcast(message) &&
           tdad_cec_initiator(message) == tdad_cec_destination(message);
}

static inline bool tdad_cec_has_opcode(const TdadCecMessage *message, uint8_t opcode)
{
    return message->length >= 2 && message->bytes[1] == opcode;
}

/* Reads the two-byte physical address that starts at `offset` in the message. */
static inline uint16_t tdad_cec_physical_at(const TdadCecMessage *message, size_t offset)
{
    return (uint16_t)(message->bytes[offset] << 8 | message->bytes[offset + 1]);
}

/* Expands a physical address to two operand bytes for TDAD_CEC_MESSAGE(). */
#define TDAD_CEC_PHYSICAL(address) (uint8_t)((address) >> 8), (uint8_t)(address)

/* Copies `bytes` into `message`. It fails unless there are 1 to 16 of them. */
bool tdad_cec_message_init(TdadCecMessage *message, const uint8_t *bytes, size_t length,
                           GError **error);
bool tdad_cec_message_equal(const TdadCecMessage *a, const TdadCecMessage *b);

/* These convert a message from and to a GVariant of type `ay`. The returned variant is floating. */
bool tdad_cec_message_from_variant(TdadCecMessage *message, GVariant *bytes, GError **error);
GVariant *tdad_cec_message_to_variant(const TdadCecMessage *message);

/* Returns the name of a logical address, such as "TV" or "Playback 1". 15 is "Broadcast". */
const char *tdad_cec_address_name(uint8_t address);

/*
 * Parses a logical address: 0 to 15, one hex digit, a name such as "playback-1", or an alias such
 * as "amp", "audio" or "all".
 */
bool tdad_cec_address_parse(const char *text, uint8_t *address, GError **error);

/* Formats a physical address as a new string, such as "1.0.0.0". */
char *tdad_cec_physical_format(uint16_t address);

/* True if the address can occur in an HDMI tree, where only zeros may follow a zero digit. */
bool tdad_cec_physical_fits_a_tree(uint16_t address);

/* Parses "1.0.0.0" or "0x1000". It fails for an address that cannot occur in an HDMI tree. */
bool tdad_cec_physical_parse(const char *text, uint16_t *address, GError **error);
