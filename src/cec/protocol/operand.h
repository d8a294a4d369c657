/* Describes how CEC operands are encoded in a message, and names their values. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* The name of one value. A list of these ends with an entry whose name is NULL. */
typedef struct {
    uint8_t value;
    const char *name;
} TdadCecValueName;

typedef enum {
    TDAD_CEC_OPERAND_NUMBER, /* an unsigned big-endian integer */
    TDAD_CEC_OPERAND_BCD,
    TDAD_CEC_OPERAND_ENUM,  /* one of the values in `value_names` */
    TDAD_CEC_OPERAND_FLAGS, /* any combination of the bits in `value_names` */
    TDAD_CEC_OPERAND_OPCODE,
    TDAD_CEC_OPERAND_PHYSICAL,
    TDAD_CEC_OPERAND_VENDOR,
    TDAD_CEC_OPERAND_TEXT,
    TDAD_CEC_OPERAND_BYTES,
} TdadCecOperandKind;

typedef struct {
    const char *name; /* in camelCase, as it appears in JSON */
    TdadCecOperandKind kind;
    uint8_t size; /* in bytes; 0 if it takes the rest of the message */
    const TdadCecValueName *value_names;
    /*
     * If the operand shares a byte with others, the mask of its bits; otherwise 0. The operand that
     * includes bit 0 is listed last for its byte.
     */
    uint8_t mask;
    /* True if a set bit 7 means that another byte of the same operand follows. */
    bool extends;
} TdadCecOperand;

extern const TdadCecValueName tdad_cec_abort_reasons[], tdad_cec_all_types[],
    tdad_cec_analogue_types[], tdad_cec_audio_rates[], tdad_cec_broadcast_systems[],
    tdad_cec_cdc_opcodes[], tdad_cec_compensations[], tdad_cec_deck_modes[], tdad_cec_deck_states[],
    tdad_cec_device_features[], tdad_cec_device_types[], tdad_cec_display_controls[],
    tdad_cec_external_sources[], tdad_cec_keys[], tdad_cec_media_states[], tdad_cec_menu_requests[],
    tdad_cec_menu_states[], tdad_cec_off_on[], tdad_cec_play_modes[], tdad_cec_power_states[],
    tdad_cec_record_sources[], tdad_cec_record_states[], tdad_cec_status_requests[],
    tdad_cec_timer_cleared_states[], tdad_cec_tuner_displays[], tdad_cec_versions[],
    tdad_cec_weekdays[];

/* Returns the name that the list gives to `value`, or NULL if it has none. */
const char *tdad_cec_value_name(const TdadCecValueName *value_names, uint8_t value);

/*
 * Looks up a value by name, ignoring case and separators. `what` names the kind of value in the
 * error, which also lists the valid names or suggests the most similar one.
 */
bool tdad_cec_value_parse(const TdadCecValueName *value_names, const char *what, const char *text,
                          uint8_t *value, GError **error);

/*
 * Checks that `text` is printable ASCII, which is all that CEC carries, of at most `limit` bytes.
 */
bool tdad_cec_text_check(const char *text, size_t limit, GError **error);

/*
 * Converts text from a CEC message to a new UTF-8 string that is safe to show. Trailing NULs, which
 * some devices add as padding, are removed.
 */
char *tdad_cec_text_decode(const uint8_t *bytes, size_t length);
