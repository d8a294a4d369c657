/* The operands of CEC messages: how each lies in a frame, and the names of its values. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Lists end with an entry that has no name. */
typedef struct {
    uint8_t value;
    const char *name;
} TdadCecValueName;

typedef enum {
    TDAD_CEC_OPERAND_NUMBER, /* the most significant byte first */
    TDAD_CEC_OPERAND_BCD,
    TDAD_CEC_OPERAND_ENUM,  /* one of `words` */
    TDAD_CEC_OPERAND_FLAGS, /* any of `words` */
    TDAD_CEC_OPERAND_OPCODE,
    TDAD_CEC_OPERAND_PHYSICAL,
    TDAD_CEC_OPERAND_VENDOR,
    TDAD_CEC_OPERAND_TEXT,
    TDAD_CEC_OPERAND_BYTES,
} TdadCecOperandKind;

typedef struct {
    const char *name; /* camelCase, as in JSON */
    TdadCecOperandKind kind;
    uint8_t size; /* in bytes; 0 for the rest of the frame */
    const TdadCecValueName *words;
    /* Its bits, if it shares a byte. The operand that has bit 0 comes last and ends the byte. */
    uint8_t mask;
    /* Bit 7 says that another byte of the same operand follows. */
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

/* NULL for a value that has no name. */
const char *tdad_cec_value_name(const TdadCecValueName *words, uint8_t value);

/* By name, in any spelling. The error says that `text` is not a `what`, and what would do. */
bool tdad_cec_value_parse(const TdadCecValueName *words, const char *what, const char *text,
                          uint8_t *value, GError **error);

/* Whether `text` is what CEC can carry: printable ASCII of at most `limit` characters. */
bool tdad_cec_text_check(const char *text, size_t limit, GError **error);

/* Text from the bus as UTF-8 that is safe to show, without the NULs that some devices pad with. */
char *tdad_cec_text_decode(const uint8_t *bytes, size_t length);
