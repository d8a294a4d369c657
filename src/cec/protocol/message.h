/* A CEC frame as a value, and the forms in which people write addresses. */
#pragma once

#include <glib.h>
#include <linux/cec.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint8_t length;
    uint8_t bytes[CEC_MAX_MSG_SIZE]; /* the header, the opcode, the operands */
} TdadCecMessage;

/* TDAD_CEC_MESSAGE(4, 0, CEC_MSG_IMAGE_VIEW_ON): the opcode and any operands follow the addresses.
 */
#define TDAD_CEC_MESSAGE(from, to, ...)                                                            \
    ((TdadCecMessage){.length = 1 + sizeof((const uint8_t[]){__VA_ARGS__}),                        \
                      .bytes = {(uint8_t)((from) << 4 | (to)), __VA_ARGS__}})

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

static inline bool tdad_cec_has_opcode(const TdadCecMessage *message, uint8_t opcode)
{
    return message->length >= 2 && message->bytes[1] == opcode;
}

/* The physical address whose first byte is at `offset`. */
static inline uint16_t tdad_cec_physical_at(const TdadCecMessage *message, size_t offset)
{
    return (uint16_t)(message->bytes[offset] << 8 | message->bytes[offset + 1]);
}

/* A physical address as two operands of TDAD_CEC_MESSAGE(). */
#define TDAD_CEC_PHYSICAL(address) (uint8_t)((address) >> 8), (uint8_t)(address)

/* Refuses fewer than 1 or more than 16 bytes. */
bool tdad_cec_message_init(TdadCecMessage *message, const uint8_t *bytes, size_t length,
                           GError **error);
bool tdad_cec_message_equal(const TdadCecMessage *a, const TdadCecMessage *b);

/* To and from `ay`. */
bool tdad_cec_message_from_variant(TdadCecMessage *message, GVariant *bytes, GError **error);
GVariant *tdad_cec_message_to_variant(const TdadCecMessage *message);

/* "TV", "Playback 1", "Audio System"; 15 is "Broadcast". */
const char *tdad_cec_address_name(uint8_t address);

/* 0 to 15, one hex digit, a name as above in any spelling, or "amp", "audio" or "all". */
bool tdad_cec_address_parse(const char *text, uint8_t *address, GError **error);

/* "1.0.0.0". */
char *tdad_cec_physical_format(uint16_t address);

/* Whether an HDMI tree can have it. None has 1.0.1.0, as only zeros can follow a zero. */
bool tdad_cec_physical_fits_a_tree(uint16_t address);

/* "1.0.0.0" or "0x1000". Refuses what fits no tree. */
bool tdad_cec_physical_parse(const char *text, uint16_t *address, GError **error);
