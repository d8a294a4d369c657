/* What the adapter answers to each command, and what that asks of the CEC line. Pure functions. */
#pragma once

#include "cec/protocol/message.h"
#include "packet.h"

/* Starts zeroed. */
typedef struct {
    TdadCecMessage outgoing; /* a program hands it over byte by byte */
    bool spoilt;
} P8Firmware;

typedef enum {
    P8_ORDER_NONE,
    P8_ORDER_TRANSMIT, /* owes the program one of the P8_TRANSMIT_ results */
    P8_ORDER_ACKNOWLEDGE,
} P8OrderKind;

typedef struct {
    P8OrderKind kind;
    TdadCecMessage message; /* to transmit */
    uint16_t addresses;     /* to acknowledge from now on; a bit for each */
} P8Order;

/* Gives the answer, which is due at once. `physical` is the box's address, or 0xffff. */
P8Packet p8_firmware_obey(P8Firmware *firmware, const P8Packet *command, uint16_t physical,
                          P8Order *order);

/* Appends the packets in which a received message reaches the program. */
void p8_firmware_encode_message(const TdadCecMessage *message, GByteArray *output);
