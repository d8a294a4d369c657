/* The fuzz targets. Each takes any bytes, and aborts if a parser breaks one of its promises. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Tells whether the parser accepted the input. */
typedef bool FuzzFunc(const uint8_t *data, size_t size);

typedef struct {
    const char *name; /* also that of its folder in tests/fuzz/inputs */
    FuzzFunc *run;
} FuzzTarget;

/* Ends with an entry that has no name. */
extern const FuzzTarget fuzz_targets[];

FuzzFunc fuzz_cec, fuzz_cec_text, fuzz_config, fuzz_edid, fuzz_edid_dump, fuzz_frame, fuzz_keymap,
    fuzz_layout, fuzz_lircd, fuzz_pulse8, fuzz_quirks, fuzz_recording, fuzz_state, fuzz_time,
    fuzz_varlink, fuzz_wake_note;

/* From now on log messages are checked and not printed, and a critical one aborts. */
void fuzz_watch_log(void);

/* That `text` is UTF-8 with no control characters. */
void fuzz_check_text(const char *text);

/* That there is an error, fit to be shown, just if the input was refused. Returns `accepted`. */
bool fuzz_check_outcome(bool accepted, const GError *error);

/* The input as the product would decode a file of it; NULL if it is not text. */
char *fuzz_decode(const uint8_t *data, size_t size);
