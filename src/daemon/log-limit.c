/*
 * Rate-limits the log by counting how many log messages of each kind have been written in the
 * current time interval.
 */
#include "daemon/log-limit.h"

typedef struct {
    int64_t end;
    uint64_t count;
    char *last_dropped;
} Interval;

struct TdadLogLimit {
    GHashTable *intervals; /* the current interval of each kind of log message */
    TdadLogDropFunc report;
    gpointer data;
};

static void free_interval(gpointer data)
{
    Interval *interval = data;

    g_free(interval->last_dropped);
    g_free(interval);
}

int64_t tdad_log_limit_expire(TdadLogLimit *self, int64_t now)
{
    GHashTableIter each;
    Interval *interval;
    int64_t next = -1;

    g_hash_table_iter_init(&each, self->intervals);
    while (g_hash_table_iter_next(&each, NULL, (gpointer *)&interval)) {
        if (interval->end <= now) {
            if (interval->last_dropped)
                self->report(interval->last_dropped, interval->count - TDAD_LOG_BURST, self->data);
            g_hash_table_iter_remove(&each);
        } else if (interval->last_dropped && (next < 0 || interval->end < next)) {
            next = interval->end;
        }
    }
    return next;
}

bool tdad_log_limit_admit(TdadLogLimit *self, const char *kind, const char *message, int64_t now)
{
    Interval *interval;

    tdad_log_limit_expire(self, now);
    interval = g_hash_table_lookup(self->intervals, kind);
    if (!interval) {
        interval = g_new0(Interval, 1);
        interval->end = now + TDAD_LOG_INTERVAL;
        g_hash_table_insert(self->intervals, g_strdup(kind), interval);
    }
    if (++interval->count <= TDAD_LOG_BURST)
        return true;
    g_free(interval->last_dropped);
    interval->last_dropped = g_strdup(message);
    return false;
}

TdadLogLimit *tdad_log_limit_new(TdadLogDropFunc report, gpointer data)
{
    TdadLogLimit *self = g_new(TdadLogLimit, 1);

    *self = (TdadLogLimit){
        .intervals = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_interval),
        .report = report,
        .data = data,
    };
    return self;
}

void tdad_log_limit_free(TdadLogLimit *self)
{
    tdad_log_limit_expire(self, INT64_MAX);
    g_hash_table_unref(self->intervals);
    g_free(self);
}
