/* Rewrites the physical addresses in the CEC messages that carry one. */
#include "cec/protocol/translation.h"

enum {
    FIRST = 2, /* the offset of the first operand in a message */
    SECOND = 4,
    ROOT = 0x0000,
};

static bool has_address_at(const TdadCecMessage *message, size_t place)
{
    return message->length >= place + 2;
}

static bool replace(TdadCecMessage *message, size_t place, uint16_t old, uint16_t new)
{
    if (!has_address_at(message, place) || tdad_cec_physical_at(message, place) != old)
        return false;
    message->bytes[place] = (uint8_t)(new >> 8);
    message->bytes[place + 1] = (uint8_t) new;
    return true;
}

/* Returns true if translation is needed. A program that acts as the TV keeps 0.0.0.0. */
static bool applies(const TdadCecTranslation *translation, const TdadCecMessage *message)
{
    return message->length > FIRST && translation->real != CEC_PHYS_ADDR_INVALID &&
           translation->assumed != CEC_PHYS_ADDR_INVALID && translation->assumed != ROOT;
}

bool tdad_cec_is_address_report(const TdadCecMessage *message)
{
    return tdad_cec_has_opcode(message, CEC_MSG_REPORT_PHYSICAL_ADDR) &&
           has_address_at(message, FIRST);
}

void tdad_cec_translate_outgoing(TdadCecTranslation *translation, TdadCecMessage *message)
{
    const uint8_t opcode = message->bytes[1];

    if (tdad_cec_is_address_report(message))
        translation->assumed = tdad_cec_physical_at(message, FIRST);
    if (applies(translation, message) &&
        (opcode == CEC_MSG_REPORT_PHYSICAL_ADDR || opcode == CEC_MSG_ACTIVE_SOURCE ||
         opcode == CEC_MSG_INACTIVE_SOURCE || opcode == CEC_MSG_SYSTEM_AUDIO_MODE_REQUEST))
        replace(message, FIRST, translation->assumed, translation->real);
}

/*
 * Swaps the two addresses. Otherwise the program would think that it had been selected whenever the
 * TV selects the device that really has the assumed address.
 */
static void exchange(const TdadCecTranslation *translation, TdadCecMessage *message, size_t place)
{
    if (!replace(message, place, translation->real, translation->assumed))
        replace(message, place, translation->assumed, translation->real);
}

void tdad_cec_translate_incoming(const TdadCecTranslation *translation, TdadCecMessage *message)
{
    const uint8_t opcode = message->bytes[1];

    if (!applies(translation, message))
        return;
    /* Replace only the assumed address, and do not swap: libCEC would treat another device's report
     * of the assumed address as a conflict. */
    if (opcode == CEC_MSG_REPORT_PHYSICAL_ADDR)
        replace(message, FIRST, translation->assumed, translation->real);
    if (opcode == CEC_MSG_ACTIVE_SOURCE || opcode == CEC_MSG_SET_STREAM_PATH ||
        opcode == CEC_MSG_ROUTING_INFORMATION || opcode == CEC_MSG_ROUTING_CHANGE)
        exchange(translation, message, FIRST);
    if (opcode == CEC_MSG_ROUTING_CHANGE)
        exchange(translation, message, SECOND);
}
