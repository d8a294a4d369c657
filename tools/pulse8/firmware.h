/*
 * Emulates the Pulse-Eight adapter's firmware: works out the answer to each command, and what must
 * be done on the CEC line for it. None of these functions does any I/O.
 */
#pragma once

#include "cec/protocol/message.h"
#include "packet.h"

/* The firmware's state between commands. Initialise it to zero. */
typedef struct {
    TdadCecMessage outgoing; /* the message that the program is sending, one byte per command */
    bool corrupt;            /* a byte of that message was rejected, so it must not be sent */
} P8Firmware;

typedef enum {
    /* The command needs nothing from the daemon. */
    P8_REQUEST_NONE,
    /* Send a message. The program then expects one of the P8_TRANSMIT_ result codes. */
    P8_REQUEST_TRANSMIT,
    /* Change the logical addresses that the adapter acknowledges. */
    P8_REQUEST_ACKNOWLEDGE,
} P8RequestKind;

typedef struct {
    P8RequestKind kind;
    TdadCecMessage message; /* the message to transmit */
    uint16_t addresses;     /* the logical addresses to acknowledge, one bit each */
} P8Request;

/*
 * Returns the immediate answer to `command`, and stores any work for the daemon in `request`.
 * `physical` is the box's physical address, or 0xffff if it has none.
 */
P8Packet p8_firmware_handle(P8Firmware *firmware, const P8Packet *command, uint16_t physical,
                            P8Request *request);

/* Encodes a received CEC message as packets for the program, and appends them to `output`. */
void p8_firmware_encode_message(const TdadCecMessage *message, GByteArray *output);
