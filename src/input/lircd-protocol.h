/* The lines of lircd's socket protocol, as lircd(8) describes them. Pure functions. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* The longest command, without its line end. LIRC's own programs have buffers of this size. */
#define TDAD_LIRCD_LINE_MAX 256

/* A client's unfinished command. Starts zeroed. */
typedef struct {
    char line[TDAD_LIRCD_LINE_MAX + 1];
    size_t length;
    bool overlong;
} TdadLircdReader;

/* Appends a reply for each command that `bytes` complete. `remote` is the one remote's name. */
void tdad_lircd_answer(TdadLircdReader *reader, const char *bytes, size_t length,
                       const char *remote, GString *replies);

/* The line for a press, whose `repeats` is 0, or a repeat. NULL for a key that has no name. */
char *tdad_lircd_format_key(uint16_t code, unsigned repeats, const char *remote);
