/* Helpers that several CEC commands use to parse arguments and show results. */
#pragma once

#include "cec/protocol/operand.h"
#include "tdactl/ctl.h"

#define CTL_DEVICE_WORDS "tv amp playback-1 playback-2 playback-3 recording-1 tuner-1"
#define CTL_DEVICE_HELP                                                                            \
    "DEVICE is a logical address from 0 to 14, its name (tv, amp, playback-2), or the name that "  \
    "'tdactl devices' shows."

/*
 * Parses a DEVICE argument into a logical address; NULL means the TV. If `text` is not an address,
 * it is looked up among the OSD names that the daemon knows.
 */
bool ctl_cec_parse_device(Ctl *ctl, const char *text, uint8_t *address, GError **error);

/*
 * Gets the box's primary logical address (15 if it has none) and its physical address. If the
 * daemon is still allocating addresses, it waits for that to finish.
 */
bool ctl_cec_get_own_addresses(Ctl *ctl, uint8_t *address, uint16_t *physical, GError **error);

/* Calls a method that returns an audio status, and adds that status to the result. */
bool ctl_cec_call_audio(Ctl *ctl, const char *member, GVariant *arguments, GError **error);

/* Adds the Cec1 properties in the NULL-terminated list `names` to the result. */
bool ctl_cec_show_properties(Ctl *ctl, const char *const *names, GError **error);

/* Adds the name of each value in `list` to `words`, for shell completion. */
void ctl_cec_add_words(GStrvBuilder *words, const TdadCecValueName *list);

/* Parses a message's name, or an opcode in hex. */
bool ctl_cec_parse_opcode(const char *text, uint8_t *opcode, GError **error);
