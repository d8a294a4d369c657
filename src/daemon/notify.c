/* Sends readiness, the status line and watchdog keep-alives to systemd. */
#include "daemon/notify.h"

#include <inttypes.h>
#include <stdbool.h>
#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "base/text.h"
#include "daemon/writer-thread.h"

/* The status is cut to this length, because systemd ignores a message of more than 4096 bytes. */
#define STATUS_CHARACTERS_MAX 1000

#define STATUS_RETRY_MSEC 250

/*
 * The watchdog uses the system's monotonic time, as systemd does, and not TdadClock, which a
 * simulation can advance.
 */
typedef struct {
    GSource source;
    TdadWriterThread *writer;
    int64_t limit;
    int64_t last_sent;
} Watchdog;

struct TdadNotifier {
    TdadWriterThread *writer; /* sd_notify() blocks while the service manager's queue is full */
    GSource *watchdog;
    char *status;
    guint status_retry; /* not 0 while `status` has not been sent */
    bool ready;
};

static void notify_in_thread(gpointer message)
{
    sd_notify(false, message);
    g_free(message);
}

G_GNUC_PRINTF(2, 3)
static void notify(TdadWriterThread *writer, const char *format, ...)
{
    va_list values;
    char *message;

    if (!g_getenv("NOTIFY_SOCKET"))
        return;
    va_start(values, format);
    message = g_strdup_vprintf(format, values);
    va_end(values);
    if (!tdad_writer_thread_push(writer, message))
        g_free(message);
}

/*
 * After a quarter of the watchdog's timeout, a keep-alive is sent whenever the main loop wakes.
 * This GSource wakes the loop itself only after half of the timeout.
 */
static gboolean is_keep_alive_due(GSource *source)
{
    const Watchdog *watchdog = (Watchdog *)source;

    return g_source_get_time(source) - watchdog->last_sent >= watchdog->limit / 4;
}

static gboolean prepare(GSource *source, gint *timeout)
{
    const Watchdog *watchdog = (Watchdog *)source;
    const int64_t left = watchdog->last_sent + watchdog->limit / 2 - g_source_get_time(source);

    *timeout = (gint)CLAMP(left / TDAD_MSEC, 0, G_MAXINT);
    return is_keep_alive_due(source);
}

static gboolean send_keep_alive(GSource *source, GSourceFunc callback, gpointer data)
{
    Watchdog *watchdog = (Watchdog *)source;

    watchdog->last_sent = g_source_get_time(source);
    notify(watchdog->writer, "WATCHDOG=1");
    return G_SOURCE_CONTINUE;
}

static GSource *start_watchdog(TdadWriterThread *writer)
{
    static GSourceFuncs functions = {
        .prepare = prepare, .check = is_keep_alive_due, .dispatch = send_keep_alive};
    uint64_t limit;
    Watchdog *watchdog;

    if (sd_watchdog_enabled(false, &limit) <= 0)
        return NULL;
    watchdog = (Watchdog *)g_source_new(&functions, sizeof *watchdog);
    watchdog->writer = writer;
    watchdog->limit = (int64_t)MIN(limit, INT64_MAX);
    watchdog->last_sent = g_get_monotonic_time();
    g_source_attach(&watchdog->source, NULL);
    return &watchdog->source;
}

static void send_status(TdadWriterThread *writer, const char *status)
{
    g_autofree char *safe = tdad_text_escape(status);

    if (g_utf8_strlen(safe, -1) > STATUS_CHARACTERS_MAX)
        *g_utf8_offset_to_pointer(safe, STATUS_CHARACTERS_MAX) = '\0';
    notify(writer, "STATUS=%s", safe);
}

/*
 * Sends the status, or tries again later while the service manager is not reading its messages.
 * Only the newest status is then sent.
 */
static void send_newest_status(gpointer data)
{
    TdadNotifier *self = data;

    self->status_retry = 0;
    if (tdad_writer_thread_is_behind(self->writer))
        self->status_retry = g_timeout_add_once(STATUS_RETRY_MSEC, send_newest_status, self);
    else
        send_status(self->writer, self->status);
}

void tdad_notifier_set_status(TdadNotifier *self, const char *status)
{
    if (g_strcmp0(self->status, status) == 0)
        return;
    g_free(self->status);
    self->status = g_strdup(status);
    g_clear_handle_id(&self->status_retry, g_source_remove);
    send_newest_status(self);
}

void tdad_notifier_ready(TdadNotifier *self)
{
    self->ready = true;
    notify(self->writer, "READY=1");
}

void tdad_notifier_begin_reload(TdadNotifier *self)
{
    if (self->ready)
        notify(self->writer, "RELOADING=1\nMONOTONIC_USEC=%" PRId64, g_get_monotonic_time());
}

void tdad_notifier_end_reload(TdadNotifier *self)
{
    if (self->ready)
        tdad_notifier_ready(self);
}

void tdad_notifier_stopping(TdadNotifier *self)
{
    self->ready = false;
    g_clear_handle_id(&self->status_retry, g_source_remove);
    notify(self->writer, "STOPPING=1\nSTATUS=");
}

void tdad_notify_failure(const char *reason)
{
    TdadWriterThread *writer = tdad_writer_thread_new(notify_in_thread);

    send_status(writer, reason);
    tdad_writer_thread_free(writer);
}

TdadNotifier *tdad_notifier_new(void)
{
    TdadNotifier *self = g_new0(TdadNotifier, 1);

    self->writer = tdad_writer_thread_new(notify_in_thread);
    self->watchdog = start_watchdog(self->writer);
    return self;
}

void tdad_notifier_free(TdadNotifier *self)
{
    if (self->watchdog) {
        g_source_destroy(self->watchdog);
        g_source_unref(self->watchdog);
    }
    g_clear_handle_id(&self->status_retry, g_source_remove);
    tdad_writer_thread_free(self->writer);
    g_free(self->status);
    g_free(self);
}
