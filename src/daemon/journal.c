/*
 * A GLib log writer that escapes each message, adds the device's name as a field, and limits
 * repeated messages.
 */
#include "daemon/journal.h"

#include <inttypes.h>
#include <stdio.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "base/text.h"
#include "daemon/log-limit.h"
#include "daemon/log-output.h"

#define LIMITED_LEVELS (G_LOG_LEVEL_WARNING | G_LOG_LEVEL_MESSAGE | G_LOG_LEVEL_INFO)

struct TdadJournal {
    GMutex lock; /* messages are also logged from other threads */
    GHashTable *devices;
    TdadLogLimit *limit;          /* NULL while messages are not rate-limited */
    TdadLogOutput *output;        /* NULL while entries are written directly */
    GLogLevelFlags direct_levels; /* levels left to GLib's writer, which aborts on fatal ones */
    guint expiry;
    unsigned warnings;
};

static char *copy_field(const GLogField *fields, size_t count, const char *key)
{
    for (size_t i = 0; i < count; i++) {
        if (g_str_equal(fields[i].key, key))
            return fields[i].length < 0 ? g_strdup(fields[i].value)
                                        : g_strndup(fields[i].value, (size_t)fields[i].length);
    }
    return g_strdup("");
}

static const char *find_device(const TdadJournal *self, const char *message)
{
    g_autofree char *prefix = g_strndup(message, strcspn(message, ":"));

    return g_hash_table_lookup(self->devices, prefix);
}

static void add_field(GArray *fields, const char *key, const char *value)
{
    const GLogField field = {key, value, -1};

    if (value)
        g_array_append_val(fields, field);
}

/* Writes an entry with the fields in `given`, but with `message` as its MESSAGE field. */
static void write_entry(const TdadJournal *self, GLogLevelFlags level, const char *message,
                        const GLogField *given, size_t count)
{
    g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(GLogField));

    for (size_t i = 0; i < count; i++)
        if (!g_str_equal(given[i].key, "MESSAGE"))
            g_array_append_val(fields, given[i]);
    add_field(fields, "MESSAGE", message);
    add_field(fields, "SYSLOG_IDENTIFIER", "tdad");
    add_field(fields, "TDAD_DEVICE", find_device(self, message));
    if (self->output && !(level & self->direct_levels))
        tdad_log_output_write(self->output, level, &g_array_index(fields, GLogField, 0),
                              fields->len);
    else
        g_log_writer_default(level, &g_array_index(fields, GLogField, 0), fields->len, NULL);
}

static void report_drops(const char *last, uint64_t count, gpointer self)
{
    g_autofree char *number = g_strdup_printf("%" PRIu64, count);
    g_autofree char *message =
        g_strdup_printf("%s (the last of %s such messages that were dropped)", last, number);
    const GLogField fields[] = {
        {"PRIORITY", "4", -1},
        {"GLIB_DOMAIN", G_LOG_DOMAIN, -1},
        {"TDAD_DROPPED", number, -1},
    };

    write_entry(self, G_LOG_LEVEL_WARNING, message, fields, G_N_ELEMENTS(fields));
}

static gboolean on_expiry(gpointer data);

/*
 * Reports how many log messages were dropped in each rate-limit interval that has ended. The timer
 * is started again only if more remain to be reported.
 */
static void expire(TdadJournal *self)
{
    const int64_t now = g_get_monotonic_time();
    const int64_t next = tdad_log_limit_expire(self->limit, now);

    if (next >= 0)
        self->expiry = g_timeout_add((guint)((next - now) / TDAD_MSEC) + 1, on_expiry, self);
}

static gboolean on_expiry(gpointer data)
{
    TdadJournal *self = data;

    g_mutex_lock(&self->lock);
    self->expiry = 0;
    expire(self);
    g_mutex_unlock(&self->lock);
    return G_SOURCE_REMOVE;
}

/*
 * Applies the rate limit. Log messages share one limit if they come from the same line of code and
 * concern the same device.
 */
static bool admit(TdadJournal *self, const char *message, const GLogField *fields, size_t count)
{
    g_autofree char *file = copy_field(fields, count, "CODE_FILE");
    g_autofree char *line = copy_field(fields, count, "CODE_LINE");
    g_autofree char *kind = g_strjoin(":", file, line, find_device(self, message), NULL);

    if (tdad_log_limit_admit(self->limit, kind, message, g_get_monotonic_time()))
        return true;
    if (!self->expiry)
        expire(self);
    return false;
}

static GLogWriterOutput on_log(GLogLevelFlags level, const GLogField *fields, gsize count,
                               gpointer data)
{
    TdadJournal *self = data;
    g_autofree char *domain = copy_field(fields, count, "GLIB_DOMAIN");

    if (g_log_writer_default_would_drop(level, domain))
        return G_LOG_WRITER_HANDLED;

    g_autofree char *raw = copy_field(fields, count, "MESSAGE");
    g_autofree char *message = tdad_text_escape(raw);

    g_mutex_lock(&self->lock);
    if (level & (G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL))
        self->warnings++;
    if (!self->limit || level & ~LIMITED_LEVELS || admit(self, message, fields, count))
        write_entry(self, level, message, fields, count);
    g_mutex_unlock(&self->lock);
    return G_LOG_WRITER_HANDLED;
}

void tdad_journal_add_device(TdadJournal *self, const char *name)
{
    g_mutex_lock(&self->lock);
    g_hash_table_add(self->devices, g_strdup(name));
    g_mutex_unlock(&self->lock);
}

void tdad_journal_begin_limiting(TdadJournal *self)
{
    g_mutex_lock(&self->lock);
    self->output = tdad_log_output_new();
    self->limit = tdad_log_limit_new(report_drops, self);
    g_mutex_unlock(&self->lock);
}

void tdad_journal_end_limiting(TdadJournal *self)
{
    g_mutex_lock(&self->lock);
    g_clear_handle_id(&self->expiry, g_source_remove);
    g_clear_pointer(&self->limit, tdad_log_limit_free);
    g_clear_pointer(&self->output, tdad_log_output_free);
    g_mutex_unlock(&self->lock);
}

unsigned tdad_journal_count_warnings(TdadJournal *self)
{
    unsigned count;

    g_mutex_lock(&self->lock);
    count = self->warnings;
    g_mutex_unlock(&self->lock);
    return count;
}

/*
 * This writes to standard error and not to the journal's socket, because the journal cannot find
 * the unit of a datagram whose sender has already exited.
 */
void tdad_journal_print_failure(const char *reason)
{
    g_autofree char *safe = tdad_text_escape(reason);

    fprintf(stderr, "%s%s\n", g_log_writer_is_journald(STDERR_FILENO) ? SD_ERR : "tdad: ", safe);
}

TdadJournal *tdad_journal_install(void)
{
    TdadJournal *self = g_new0(TdadJournal, 1);
    const GLogLevelFlags fatal = g_log_set_always_fatal(G_LOG_FATAL_MASK);

    /* Setting the fatal levels is the only way to read them. */
    g_log_set_always_fatal(fatal);
    self->direct_levels = fatal | G_LOG_FATAL_MASK | G_LOG_FLAG_FATAL;
    g_mutex_init(&self->lock);
    self->devices = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_log_writer_default_set_use_stderr(TRUE);
    g_log_set_writer_func(on_log, self, NULL);
    return self;
}
