/* What the TVs of one vendor need beyond the CEC rules, as read from data/quirks. */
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

/* Messages here have a header of 0. */
typedef struct {
    TdadCecMessage pattern; /* a longer message matches too */
    uint16_t wildcards;     /* bit N: byte N may be anything */
    TdadCecAddressing addressing;
    bool only_active; /* only while the box is the active source */
    TdadCecQuirkAction action;
    TdadCecMessage reply;
    uint16_t key; /* KEY_* */
} TdadCecQuirkRule;

typedef struct {
    char *name;
    uint32_t vendor;
    bool report_vendor; /* the box gives this vendor's ID as its own */
    int64_t wake_retry; /* between one Image View On and the next; 0 for the usual time */
    GArray *rules;      /* TdadCecQuirkRule */
} TdadCecQuirks;

/* The TdadCecQuirks in the file at `path`, unless that is NULL, and then those built in. */
GPtrArray *tdad_cec_quirks_load(const char *path, GError **error);

/* The first for that vendor ID, or NULL. */
const TdadCecQuirks *tdad_cec_quirks_find(const GPtrArray *all, uint32_t vendor);

/* The first rule that a message from the TV matches, or NULL. */
const TdadCecQuirkRule *tdad_cec_quirks_match(const TdadCecQuirks *quirks,
                                              const TdadCecMessage *message, bool active);
