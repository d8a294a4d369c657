/* What the CEC commands share: naming another device, and showing audio status. */
#pragma once

#include "cec/protocol/operand.h"
#include "tdactl/ctl.h"

#define CTL_DEVICE_WORDS "tv amp playback-1 playback-2 playback-3 recording-1 tuner-1"
#define CTL_DEVICE_HELP                                                                            \
    "DEVICE is a logical address from 0 to 14, its name (tv, amp, playback-2), or the name that "  \
    "'tdactl devices' shows."

/* The logical address of DEVICE; the TV where `text` is NULL. */
bool ctl_cec_device(Ctl *ctl, const char *text, uint8_t *address, GError **error);

/* The box's main logical address, or 15, and its physical one, once the daemon has settled them. */
bool ctl_cec_own(Ctl *ctl, uint8_t *address, uint16_t *physical, GError **error);

/* Calls a member that gives an audio status, and puts that in the result. */
bool ctl_cec_audio(Ctl *ctl, const char *member, GVariant *arguments, GError **error);

/* Puts the named properties of Cec1, a NULL-terminated list, in the result. */
bool ctl_cec_show(Ctl *ctl, const char *const *names, GError **error);

/* For completion. */
void ctl_cec_add_words(GStrvBuilder *words, const TdadCecValueName *list);
void ctl_cec_add_messages(GStrvBuilder *words);

/* A message's name, or its opcode in hex. */
bool ctl_cec_opcode(const char *text, uint8_t *opcode, GError **error);
