/* Which received messages a CEC device must ignore. */
#pragma once

#include <linux/cec.h>
#include <stdbool.h>
#include <stdint.h>

/* False for a poll, and for a message that is too short or wrongly addressed for its opcode. */
bool run_message_is_well_formed(const struct cec_msg *message, uint8_t cec_version);
