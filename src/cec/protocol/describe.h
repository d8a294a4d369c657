/* CEC messages in words, for people and for JSON. All text is UTF-8 with no control characters. */
#pragma once

#include "cec/protocol/opcodes.h"

/* "Report Power Status"; "Poll" for a header alone, and "Unknown" for an undefined opcode. */
const char *tdad_cec_message_name(const TdadCecMessage *message);

/*
 * The operands that the frame holds, in order, as a floating a{sv}. A number is `u`, and all else
 * is `s`: {'physicalAddress': '1.0.0.0', 'type': 'playback'}. A value with no name reads "0x1f".
 * Bytes beyond the known operands come as `extra`.
 */
GVariant *tdad_cec_describe_operands(const TdadCecMessage *message);

/*
 * "Report Physical Address: physicalAddress=1.0.0.0 type=playback". A message that devices must
 * ignore ends with the reason, as in " (too short)"; tdad_cec_message_fault() gives that alone.
 */
char *tdad_cec_describe_body(const TdadCecMessage *message);

/* The same after "Playback 1 -> Broadcast: ". */
char *tdad_cec_describe(const TdadCecMessage *message);
