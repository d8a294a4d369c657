/*
 * Translates between the box's real physical address and the one that a program assumes it has.
 * libCEC assumes 1.0.0.0 unless it is configured otherwise, and falls back to that whenever another
 * logical address, such as the daemon's, reports the same physical address as its own.
 */
#pragma once

#include "cec/protocol/message.h"

/* No message is changed while either address is 0xffff. */
typedef struct {
    uint16_t real;
    uint16_t assumed; /* the address in the program's last Report Physical Address */
} TdadCecTranslation;

/*
 * Puts the real address in a message from the program, and records which address the program
 * assumes.
 */
void tdad_cec_translate_outgoing(TdadCecTranslation *translation, TdadCecMessage *message);

/*
 * Rewrites a message for the program, so that a route to the box's real address appears to lead to
 * the program's assumed address.
 */
void tdad_cec_translate_incoming(const TdadCecTranslation *translation, TdadCecMessage *message);

/* Returns true if `message` is Report Physical Address and is long enough to hold the address. */
bool tdad_cec_is_address_report(const TdadCecMessage *message);
