/* A bounded record of what happened, as lines of text. When it is full the oldest line goes. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct SimLog SimLog;

SimLog *sim_log_new(unsigned limit);
void sim_log_free(SimLog *log);
void sim_log_set_limit(SimLog *log, unsigned limit);

void sim_log_add(SimLog *log, const char *format, ...) G_GNUC_PRINTF(2, 3);
void sim_log_clear(SimLog *log);

/* How many lines were added since it was last cleared, kept or not. */
uint64_t sim_log_count(const SimLog *log);

/* A copy of the lines kept, the oldest first. */
GStrv sim_log_lines(const SimLog *log);

/* The same as one string, with "\n" after each line. */
char *sim_log_text(const SimLog *log);
