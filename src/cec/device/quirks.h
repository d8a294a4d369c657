/*
 * Vendor quirks: the non-standard behaviour that one vendor's TVs need, as read from data/quirks.
 */
#pragma once

#include "cec/protocol/opcodes.h"

typedef enum {
    TDAD_CEC_QUIRK_REPLY,
    TDAD_CEC_QUIRK_KEY,
    TDAD_CEC_QUIRK_RELEASE,
    TDAD_CEC_QUIRK_REPORT_POWER,
    TDAD_CEC_QUIRK_TV_ON,
    TDAD_CEC_QUIRK_TV_OFF,
    TDAD_CEC_QUIRK_IGNORE,
} TdadCecQuirkAction;

/*
 * A rule says what to do when the TV sends a matching message. In the messages stored in a rule,
 * the header byte is 0.
 */
typedef struct {
    TdadCecMessage pattern; /* matches any message that starts with these bytes */
    uint16_t wildcards;     /* if bit N is set, byte N of the message may be anything */
    TdadCecAddressing addressing;
    bool only_active; /* the rule applies only while the box is the active source */
    TdadCecQuirkAction action;
    TdadCecMessage reply;
    uint16_t key; /* the KEY_* code to press, for TDAD_CEC_QUIRK_KEY */
} TdadCecQuirkRule;

typedef struct {
    char *name;
    uint32_t vendor;
    bool report_vendor;     /* the box reports this vendor's ID as its own */
    bool silent_in_standby; /* in standby the TV acknowledges messages and answers none */
    int64_t wake_retry;     /* the time between Image View On attempts; 0 for the default */
    GArray *rules;          /* TdadCecQuirkRule */
} TdadCecQuirks;

/*
 * Returns a new array of TdadCecQuirks: first those in the file at `path`, if that is not NULL, and
 * then the built-in ones.
 */
GPtrArray *tdad_cec_quirks_load(const char *path, GError **error);

/* Returns the first entry of `all` for that vendor ID, or NULL. */
const TdadCecQuirks *tdad_cec_quirks_find(const GPtrArray *all, uint32_t vendor);

/*
 * Returns the first rule that matches a message from the TV, or NULL. `active` says whether the box
 * is the active source.
 */
const TdadCecQuirkRule *tdad_cec_quirks_match(const TdadCecQuirks *quirks,
                                              const TdadCecMessage *message, bool active);
