/* A bounded log of text lines. When it is full, the oldest line is dropped. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct SimLog SimLog;

SimLog *sim_log_new(unsigned limit);
void sim_log_free(SimLog *log);
void sim_log_set_limit(SimLog *log, unsigned limit);

void sim_log_add(SimLog *log, const char *format, ...) G_GNUC_PRINTF(2, 3);
void sim_log_clear(SimLog *log);

/* Returns how many lines were added since the log was last cleared, including dropped ones. */
uint64_t sim_log_count(const SimLog *log);

/* Returns a copy of the lines, the oldest first. */
GStrv sim_log_lines(const SimLog *log);

/* Returns the lines as one string, with a newline after each. */
char *sim_log_text(const SimLog *log);
