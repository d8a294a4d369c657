/* Formats and parses the lines of lircd's socket protocol; see lircd(8). It does no I/O. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* The maximum length of a command, without its line end. LIRC's own programs use the same limit. */
#define TDAD_LIRCD_LINE_MAX 256

/* Collects a client's command until its line is complete. Initialise it with zeros. */
typedef struct {
    char line[TDAD_LIRCD_LINE_MAX + 1];
    size_t length;
    bool overlong;
} TdadLircdReader;

/*
 * Adds `bytes` from a client to `reader`, and appends a reply to `replies` for each command that is
 * then complete. `remote` is the name of the only remote that the server lists.
 */
void tdad_lircd_answer(TdadLircdReader *reader, const char *bytes, size_t length,
                       const char *remote, GString *replies);

/*
 * Returns the line that reports a key. `repeats` is 0 for a press, and counts up while the key is
 * held. Returns NULL if the key code has no name.
 */
char *tdad_lircd_format_key(uint16_t code, unsigned repeats, const char *remote);
