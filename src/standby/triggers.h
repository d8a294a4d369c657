/*
 * Triggers are the CEC opcodes, infrared codes and panel keys that begin or end Standby. This file
 * parses their names.
 */
#pragma once

#include "input/keymap.h"
#include "keys/keypad-config.h"

enum {
    /* The chip also compares the toggle bit, so each infrared code takes two slots. */
    TDAD_INFRARED_TRIGGERS_MAX = TDAD_TRIGGER_SLOTS / 2,
    TDAD_TRIGGERS_MAX = 2 * TDAD_TRIGGER_SLOTS + TDAD_INFRARED_TRIGGERS_MAX,
};

typedef enum {
    TDAD_TRIGGER_KIND_CEC,
    TDAD_TRIGGER_KIND_INFRARED,
    TDAD_TRIGGER_KIND_PANEL,
} TdadTriggerKind;

typedef struct {
    TdadTriggerKind kind;
    uint8_t code;    /* the opcode, the infrared command, or the key's number; never 0 */
    uint8_t address; /* infrared only */
    bool rc6;
} TdadTrigger;

/* A list without duplicates that fits the chip's tables. */
typedef struct {
    TdadTrigger items[TDAD_TRIGGERS_MAX];
    size_t count;
} TdadTriggerList;

bool tdad_trigger_list_has(const TdadTriggerList *list, const TdadTrigger *trigger);

/* The code that the chip treats as an empty trigger slot, as configured with UnusedTriggerCode=. */
typedef enum {
    TDAD_UNUSED_CODE_UNKNOWN,
    TDAD_UNUSED_CODE_0,
    TDAD_UNUSED_CODE_1,
} TdadUnusedCode;

/*
 * Returns true if the chip might ignore the trigger, because its code or its infrared address is
 * 01h, which Table 31 of the TDA9951 data sheet calls both "unused" and valid.
 */
bool tdad_trigger_may_be_ignored(const TdadTrigger *trigger, TdadUnusedCode unused_code);

/* The settings that are needed to parse trigger names. */
typedef struct {
    const TdadKeymap *keymap;
    const TdadKeypadConfig *keypad;
    TdadUnusedCode unused_code;
} TdadTriggerRules;

/* The triggers for waking or for entering Standby. One key name may stand for several triggers. */
typedef struct {
    GStrv names; /* in canonical form */
    TdadTriggerList list;
} TdadNamedTriggers;

typedef struct {
    TdadNamedTriggers wake;
    TdadNamedTriggers standby;
    TdadUnusedCode unused_code;
} TdadTriggers;

/*
 * Parses `names` into `triggers`, which must be empty. The error is InvalidArgument, or
 * LimitExceeded if the triggers do not fit a table.
 */
bool tdad_named_triggers_parse(TdadNamedTriggers *triggers, const char *const *names,
                               const TdadTriggerRules *rules, GError **error);

/*
 * Reads WakeTriggers=, StandbyTriggers= and UnusedTriggerCode=, with defaults for those that are
 * not set.
 */
bool tdad_triggers_read(TdadTriggers *triggers, TdadSection *section, const TdadKeymap *keymap,
                        const TdadKeypadConfig *keypad, GError **error);

TdadTriggers tdad_triggers_copy(const TdadTriggers *triggers);
void tdad_triggers_clear(TdadTriggers *triggers);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TdadTriggers, tdad_triggers_clear)
