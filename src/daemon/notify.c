/* sd_notify: the daemon's state, its status text and the watchdog. */
#include "daemon/notify.h"

#include <inttypes.h>
#include <stdbool.h>
#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "base/text.h"

/* systemd ignores a message of more than 4096 bytes. */
#define STATUS_CHARACTERS_MAX 1000

/* On the system's clock, as the service manager is: a simulation may advance the daemon's. */
typedef struct {
    GSource source;
    int64_t limit;
    int64_t fed;
} Watchdog;

struct TdadNotifier {
    GSource *watchdog;
    char *status;
    bool ready;
};

/* From a quarter of the limit on, any wake-up will do. Only at half is one made for the purpose. */
static gboolean is_hungry(GSource *source)
{
    const Watchdog *dog = (Watchdog *)source;

    return g_source_get_time(source) - dog->fed >= dog->limit / 4;
}

static gboolean prepare(GSource *source, gint *timeout)
{
    const Watchdog *dog = (Watchdog *)source;
    const int64_t left = dog->fed + dog->limit / 2 - g_source_get_time(source);

    *timeout = (gint)CLAMP(left / TDAD_MSEC, 0, G_MAXINT);
    return is_hungry(source);
}

static gboolean feed(GSource *source, GSourceFunc callback, gpointer data)
{
    ((Watchdog *)source)->fed = g_source_get_time(source);
    sd_notify(false, "WATCHDOG=1");
    return G_SOURCE_CONTINUE;
}

static GSource *start_watchdog(void)
{
    static GSourceFuncs functions = {.prepare = prepare, .check = is_hungry, .dispatch = feed};
    uint64_t limit;
    Watchdog *dog;

    if (sd_watchdog_enabled(false, &limit) <= 0)
        return NULL;
    dog = (Watchdog *)g_source_new(&functions, sizeof *dog);
    dog->limit = (int64_t)MIN(limit, INT64_MAX);
    dog->fed = g_get_monotonic_time();
    g_source_attach(&dog->source, NULL);
    return &dog->source;
}

static void send_status(const char *status)
{
    g_autofree char *safe = tdad_text_escape(status);

    if (g_utf8_strlen(safe, -1) > STATUS_CHARACTERS_MAX)
        *g_utf8_offset_to_pointer(safe, STATUS_CHARACTERS_MAX) = '\0';
    sd_notifyf(false, "STATUS=%s", safe);
}

void tdad_notifier_set_status(TdadNotifier *self, const char *status)
{
    if (g_strcmp0(self->status, status) == 0)
        return;
    g_free(self->status);
    self->status = g_strdup(status);
    send_status(status);
}

void tdad_notifier_ready(TdadNotifier *self)
{
    self->ready = true;
    sd_notify(false, "READY=1");
}

void tdad_notifier_begin_reload(TdadNotifier *self)
{
    if (self->ready)
        sd_notifyf(false, "RELOADING=1\nMONOTONIC_USEC=%" PRId64, g_get_monotonic_time());
}

void tdad_notifier_end_reload(TdadNotifier *self)
{
    if (self->ready)
        tdad_notifier_ready(self);
}

void tdad_notifier_stopping(TdadNotifier *self)
{
    self->ready = false;
    sd_notify(false, "STOPPING=1\nSTATUS=");
}

void tdad_notify_failure(const char *reason)
{
    send_status(reason);
}

TdadNotifier *tdad_notifier_new(void)
{
    TdadNotifier *self = g_new0(TdadNotifier, 1);

    self->watchdog = start_watchdog();
    return self;
}

void tdad_notifier_free(TdadNotifier *self)
{
    if (self->watchdog) {
        g_source_destroy(self->watchdog);
        g_source_unref(self->watchdog);
    }
    g_free(self->status);
    g_free(self);
}
