/*
 * Puts the box's physical address in place of the one that a program believes it has. Pure
 * functions. libCEC assumes 1.0.0.0 unless told, and returns to that whenever another logical
 * address, such as the daemon's, reports the same physical address as its own.
 */
#pragma once

#include "cec/protocol/message.h"

/* Nothing is changed while either is 0xffff. */
typedef struct {
    uint16_t real;
    uint16_t believed; /* learnt from the program's Report Physical Address */
} P8Translation;

void p8_translate_outgoing(P8Translation *translation, TdadCecMessage *message);
void p8_translate_incoming(const P8Translation *translation, TdadCecMessage *message);

/* Whether it is a whole Report Physical Address. */
bool p8_is_address_report(const TdadCecMessage *message);
