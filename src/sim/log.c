/* Implements the bounded log as a queue of strings. */
#include "sim/log.h"

struct SimLog {
    GQueue lines;
    unsigned limit;
    uint64_t count;
};

SimLog *sim_log_new(unsigned limit)
{
    SimLog *log = g_new0(SimLog, 1);

    log->limit = limit;
    return log;
}

void sim_log_free(SimLog *log)
{
    sim_log_clear(log);
    g_free(log);
}

static void trim(SimLog *log)
{
    while (log->lines.length > log->limit)
        g_free(g_queue_pop_head(&log->lines));
}

void sim_log_set_limit(SimLog *log, unsigned limit)
{
    log->limit = limit;
    trim(log);
}

void sim_log_add(SimLog *log, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_queue_push_tail(&log->lines, g_strdup_vprintf(format, arguments));
    va_end(arguments);
    log->count++;
    trim(log);
}

void sim_log_clear(SimLog *log)
{
    g_queue_clear_full(&log->lines, g_free);
    log->count = 0;
}

uint64_t sim_log_count(const SimLog *log)
{
    return log->count;
}

GStrv sim_log_lines(const SimLog *log)
{
    g_autoptr(GStrvBuilder) lines = g_strv_builder_new();

    for (const GList *line = log->lines.head; line; line = line->next)
        g_strv_builder_add(lines, line->data);
    return g_strv_builder_end(lines);
}

char *sim_log_text(const SimLog *log)
{
    GString *text = g_string_new(NULL);

    for (const GList *line = log->lines.head; line; line = line->next)
        g_string_append_printf(text, "%s\n", (const char *)line->data);
    return g_string_free(text, FALSE);
}
