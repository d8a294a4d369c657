/*
 * Describes CEC messages as text, for people and for JSON. All text is UTF-8 with no control
 * characters.
 */
#pragma once

#include "cec/protocol/opcodes.h"

/*
 * Returns the message's name, such as "Report Power Status". A header alone is "Poll", and an
 * undefined opcode is "Unknown".
 */
const char *tdad_cec_message_name(const TdadCecMessage *message);

/*
 * Returns the message's operands in order, as a floating a{sv} such as {'physicalAddress':
 * '1.0.0.0', 'type': 'playback'}. Numbers have type `u`, and everything else has type `s`. A value
 * that has no name is given in hex, as "0x1f". Any bytes after the known operands are given as
 * `extra`.
 */
GVariant *tdad_cec_describe_operands(const TdadCecMessage *message);

/*
 * Returns a new string such as "Report Physical Address: physicalAddress=1.0.0.0 type=playback". If
 * devices must ignore the message, the reason from tdad_cec_message_fault() follows, as in " (too
 * short)".
 */
char *tdad_cec_describe_body(const TdadCecMessage *message);

/* Like tdad_cec_describe_body(), with the addresses in front: "Playback 1 -> Broadcast: ...". */
char *tdad_cec_describe(const TdadCecMessage *message);
