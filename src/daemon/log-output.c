/* Copies log entries, and hands them to a writer thread. */
#include "daemon/log-output.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

#include "daemon/writer-thread.h"

struct TdadLogOutput {
    TdadWriterThread *writer;
    uint64_t dropped;
};

typedef struct {
    GLogLevelFlags level;
    GArray *fields;        /* GLogField, for the journal */
    GStringChunk *strings; /* holds the keys and values of `fields` */
    char *line;            /* the same entry as text, for standard error */
} Entry;

static Entry *copy_entry(GLogLevelFlags level, const GLogField *fields, size_t count)
{
    g_autofree char *text = g_log_writer_format_fields(level, fields, count,
                                                       g_log_writer_supports_color(STDERR_FILENO));
    Entry *entry = g_new(Entry, 1);

    *entry = (Entry){level, g_array_new(FALSE, FALSE, sizeof(GLogField)), g_string_chunk_new(256),
                     g_strconcat(text, "\n", NULL)};
    for (size_t i = 0; i < count; i++) {
        const GLogField field = {
            g_string_chunk_insert(entry->strings, fields[i].key),
            g_string_chunk_insert_len(entry->strings, fields[i].value, fields[i].length),
            fields[i].length,
        };

        g_array_append_val(entry->fields, field);
    }
    return entry;
}

static void free_entry(Entry *entry)
{
    g_array_unref(entry->fields);
    g_string_chunk_free(entry->strings);
    g_free(entry->line);
    g_free(entry);
}

/* This avoids stdio, because exit() can wait for the lock of a stream whose writer is blocked. */
static void write_line(const char *line)
{
    for (size_t left = strlen(line); left > 0;) {
        const ssize_t written = TEMP_FAILURE_RETRY(write(STDERR_FILENO, line, left));

        if (written <= 0)
            return;
        line += written;
        left -= (size_t)written;
    }
}

static void write_in_thread(gpointer data)
{
    Entry *entry = data;

    if (!g_log_writer_is_journald(STDERR_FILENO) ||
        g_log_writer_journald(entry->level, &g_array_index(entry->fields, GLogField, 0),
                              entry->fields->len, NULL) != G_LOG_WRITER_HANDLED)
        write_line(entry->line);
    free_entry(entry);
}

static bool push(TdadLogOutput *self, GLogLevelFlags level, const GLogField *fields, size_t count)
{
    Entry *entry = copy_entry(level, fields, count);

    if (tdad_writer_thread_push(self->writer, entry))
        return true;
    free_entry(entry);
    return false;
}

static void report_dropped(TdadLogOutput *self)
{
    g_autofree char *message = g_strdup_printf(
        "%" PRIu64 " log messages were dropped, because nothing was reading the log",
        self->dropped);
    const GLogField fields[] = {
        {"MESSAGE", message, -1},
        {"PRIORITY", "4", -1},
        {"GLIB_DOMAIN", G_LOG_DOMAIN, -1},
        {"SYSLOG_IDENTIFIER", "tdad", -1},
    };

    if (push(self, G_LOG_LEVEL_WARNING, fields, G_N_ELEMENTS(fields)))
        self->dropped = 0;
}

void tdad_log_output_write(TdadLogOutput *self, GLogLevelFlags level, const GLogField *fields,
                           size_t count)
{
    if (self->dropped > 0)
        report_dropped(self);
    if (!push(self, level, fields, count))
        self->dropped++;
}

TdadLogOutput *tdad_log_output_new(void)
{
    TdadLogOutput *self = g_new0(TdadLogOutput, 1);

    self->writer = tdad_writer_thread_new(write_in_thread);
    return self;
}

void tdad_log_output_free(TdadLogOutput *self)
{
    if (self->dropped > 0)
        report_dropped(self);
    tdad_writer_thread_free(self->writer);
    g_free(self);
}
