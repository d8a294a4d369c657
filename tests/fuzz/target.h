/*
 * The fuzz targets. Each takes arbitrary bytes, and aborts if its parser behaves wrongly on them.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Tells whether the parser accepted the input. */
typedef bool FuzzFunc(const uint8_t *data, size_t size);

typedef struct {
    const char *name; /* also the name of its folder in tests/fuzz/inputs */
    FuzzFunc *run;
} FuzzTarget;

/* Ends with an entry that has no name. */
extern const FuzzTarget fuzz_targets[];

FuzzFunc fuzz_cec, fuzz_cec_text, fuzz_config, fuzz_edid, fuzz_edid_dump, fuzz_frame, fuzz_keymap,
    fuzz_layout, fuzz_lircd, fuzz_mqtt_command, fuzz_mqtt_config, fuzz_pulse8, fuzz_quirks,
    fuzz_recording, fuzz_rules, fuzz_run_json, fuzz_state, fuzz_time, fuzz_varlink, fuzz_wake_note;

/* After this call, log messages are checked instead of printed, and a critical message aborts. */
void fuzz_watch_log(void);

/* Checks that `text` is UTF-8 with no control characters. */
void fuzz_check_text(const char *text);

/*
 * Checks that a refused input has a printable error and an accepted one has none. Returns
 * `accepted`.
 */
bool fuzz_check_outcome(bool accepted, const GError *error);

/* Decodes the input as the daemon decodes a text file. Returns NULL if it is not text. */
char *fuzz_decode(const uint8_t *data, size_t size);
