/*
 * Decides when a program that cannot have a logical address of its own shares the daemon's instead.
 * None of these functions does any I/O.
 */
#pragma once

#include "cec/protocol/message.h"

/* Sets of logical addresses, with one bit for each address. Initialise them to zero. */
typedef struct {
    uint16_t denied; /* the program has polled these, and was told that they are taken */
    /* The program believes that it holds these, but really shares the daemon's address. */
    uint16_t shared;
    uint16_t interim; /* shared for now, but a later claim may still succeed */
} P8Fallback;

/*
 * Returns true if a refused claim should look like a taken address, so that the program tries the
 * next one. That includes an address that a kernel adapter cannot provide.
 */
bool p8_refusal_means_taken(const GError *error);

/*
 * Handles the refusal of an address that the program has polled to see if it is free. Returns true
 * if the address is shared from now on, because no other address for its device type is left to
 * try. `local` is true if the daemon or one of its clients holds the address.
 */
bool p8_fallback_after_poll(P8Fallback *self, uint8_t address, bool local, const GError *error);

/*
 * Handles the refusal of an address that the program uses without having polled it. Returns true if
 * the address is shared from now on. `own` is true if the daemon itself holds the address.
 */
bool p8_fallback_after_use(P8Fallback *self, uint8_t address, bool own, const GError *error);

/* Limits sharing to the logical addresses in the mask `addresses`. It also forgets which addresses
 * the program has polled and found unavailable. */
void p8_fallback_keep(P8Fallback *self, uint16_t addresses);

/*
 * Returns true if the program's messages from the logical address `initiator` should be sent
 * through the daemon's address. The caller must check separately whether `initiator` has been
 * claimed.
 */
bool p8_fallback_carries(const P8Fallback *self, uint8_t initiator);
