/*
 * Reads a key's name as a person gives it: CEC's name ("select"), Linux's ("KEY_OK") or the
 * everyday one ("ok"). Letter case and separators do not matter.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    TDAD_KEY_MEANINGS_MAX = 8,
};

/*
 * The keys that a name can stand for. There may be several, because keymaps disagree: the play
 * button is KEY_PLAYCD on the TV's remote, and KEY_PLAY on most infrared ones.
 */
typedef struct {
    /* Linux key codes, best first, ending with 0. A name such as KEY_PLAY gives only that key. */
    uint16_t keys[TDAD_KEY_MEANINGS_MAX + 1];
    bool has_cec_code;
    uint8_t cec_code; /* the user control code that does the same job */
} TdadKeyMeanings;

/* Finds the meanings of `text`, which include at least one Linux key. */
bool tdad_key_meanings_parse(const char *text, TdadKeyMeanings *meanings, GError **error);

/*
 * Like tdad_key_meanings_parse(), for a caller that needs one Linux key: it gives the best match.
 */
bool tdad_key_parse_any(const char *text, uint16_t *key, GError **error);

/*
 * True if `key` is one of the meanings. A key that came over CEC must also belong to the same CEC
 * button. For example, CEC's skip-backward arrives as KEY_BACK, but is not what "back" means.
 */
bool tdad_key_meanings_include(const TdadKeyMeanings *meanings, uint16_t key, bool from_cec);

/*
 * Parses a user control code given by its CEC name ("select"), its Linux name ("KEY_OK") or its
 * everyday name ("ok", "5"), or in hex ("0x00").
 */
bool tdad_cec_key_parse(const char *text, uint8_t *code, GError **error);

/* Returns the everyday names of a user control code, separated by spaces; "" if there are none. */
const char *tdad_key_everyday_names(uint8_t cec_code);
