/* Decides when to probe the display: after hot plug has settled, after a failure, or by polling. */
#include "port/sink.h"

#include "base/error.h"
#include "base/signal.h"
#include "port/watch.h"

/* A probe is repeated after 0.25, 0.5, 1, 2 and 4 s. */
#define FIRST_RETRY (250 * TDAD_MSEC)
#define RETRIES 5
#define POLL_PERIOD (5 * TDAD_SEC)

struct _TdadSink {
    GObject parent;
    TdadContext context;
    TdadBoard *board;
    TdadPortConfig *config;
    TdadLine *line;
    GError *line_failure;
    TdadWatch *drm_watch;
    TdadWatch *file_watch;
    TdadTimer *debounce;
    TdadTimer *next_probe;
    GQueue next_readers;    /* the GTasks that wait for the next probe */
    GQueue current_readers; /* the GTasks that wait for the running probe */
    TdadHotplug level;
    unsigned retries_left;
    bool closed;
    bool ddc_usable;
    bool keep_retrying;
    bool probing;
    bool using_ddc;
    bool probe_queued; /* another probe starts as soon as the running one ends */
    /* Hot plug changed during the running probe, so its result is unreliable. */
    bool disturbed;
};

G_DEFINE_FINAL_TYPE(TdadSink, tdad_sink, G_TYPE_OBJECT)

static void on_edge(TdadSink *self, int64_t usec);
static void start_probe(TdadSink *self);

static void read_line(TdadSink *self)
{
    const char *spec = self->config->hotplug_line;
    bool high = false;

    if (!spec)
        return;
    g_clear_error(&self->line_failure);
    if (!self->line) {
        self->line = tdad_board_open_line(self->board, spec, TDAD_LINE_HOTPLUG, TDAD_LINE_INPUT,
                                          &self->line_failure);
        if (self->line)
            TDAD_LISTEN(self->line, "edge", on_edge, self);
    }
    if (self->line && tdad_line_get(self->line, &high, &self->line_failure)) {
        self->level =
            high != self->config->hotplug_active_low ? TDAD_HOTPLUG_HIGH : TDAD_HOTPLUG_LOW;
        return;
    }
    g_prefix_error(&self->line_failure, "HotplugLine: ");
    g_clear_object(&self->line);
    self->level = TDAD_HOTPLUG_UNKNOWN;
}

void tdad_sink_probe_again(TdadSink *self, bool now)
{
    if (self->closed)
        return;
    self->disturbed = true;
    self->retries_left = RETRIES;
    tdad_timer_stop(self->next_probe);
    tdad_timer_start(self->debounce, now ? 0 : self->config->debounce);
}

static void on_edge(TdadSink *self, int64_t usec)
{
    tdad_counters_add(self->context.counters, "hotplugEdges", 1);
    read_line(self);
    /*
     * The EDID is read even if hot plug is already back at its old level, as a short pulse
     * announces a new EDID.
     */
    tdad_sink_probe_again(self, false);
    g_signal_emit_by_name(self, "changed");
}

static void on_watch_event(gpointer data)
{
    TdadSink *self = data;

    /* The timer is not restarted, or events of other connectors could delay the probe for ever. */
    if (!tdad_timer_is_running(self->debounce))
        tdad_sink_probe_again(self, false);
}

static bool needs_polling(const TdadSink *self, const TdadEdidProbe *probe)
{
    const TdadPortConfig *config = self->config;

    if (config->hotplug_line)
        return !self->line;
    if (config->drm_folder)
        return !self->drm_watch && (probe->connector || self->keep_retrying);
    return config->ddc_bus ? self->ddc_usable : config->edid_file && !self->file_watch;
}

static void schedule_next_probe(TdadSink *self, const TdadEdidProbe *probe)
{
    const bool failed = probe->failure && !self->file_watch;
    /*
     * DRM reports a new connection at once, but updates the EDID only when a program asks for the
     * connector's modes.
     */
    const bool may_be_stale = probe->bytes && !self->config->ddc_bus && !self->config->edid_file;

    if (self->retries_left > 0 && (failed || may_be_stale)) {
        tdad_timer_start(self->next_probe, FIRST_RETRY << (RETRIES - self->retries_left));
        self->retries_left--;
    } else if ((failed && self->keep_retrying) || needs_polling(self, probe)) {
        self->retries_left = 0;
        tdad_timer_start(self->next_probe, POLL_PERIOD);
    }
}

static GError *explain_missing_edid(const TdadSink *self, const TdadEdidProbe *probe)
{
    if (probe->failure)
        return g_error_copy(probe->failure);
    if (self->config->ddc_bus && !self->ddc_usable)
        return g_error_new(TDAD_ERROR, TDAD_ERROR_LINE_DOWN,
                           "DDC is cut off while the port is not on; run `tdactl port on`");
    if (probe->hotplug == TDAD_HOTPLUG_LOW)
        return g_error_new(TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                           "no display signals hot plug; plug one in and switch it on");
    if (probe->no_connector)
        return g_error_copy(probe->no_connector);
    return g_error_new(TDAD_ERROR, TDAD_ERROR_NOT_CONFIGURED,
                       "the port has no source of an EDID; set Connector=, DdcBus= or EdidFile=");
}

static void on_probed(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadSink) self = data;
    g_autoptr(TdadEdidProbe) probe = tdad_edid_probe_finish(result);
    GQueue current_readers = self->current_readers;

    self->probing = self->using_ddc = false;
    g_queue_init(&self->current_readers);
    if (self->closed)
        return;
    if (!self->config->hotplug_line)
        self->level = probe->hotplug;
    if (!self->disturbed) {
        schedule_next_probe(self, probe);
        g_signal_emit_by_name(self, "probed", probe);
    }
    g_signal_emit_by_name(self, "changed");
    for (GTask *task; (task = g_queue_pop_head(&current_readers)); g_object_unref(task)) {
        if (probe->bytes)
            g_task_return_pointer(task, g_bytes_ref(probe->bytes), (GDestroyNotify)g_bytes_unref);
        else
            g_task_return_error(task, explain_missing_edid(self, probe));
    }
    if (self->probe_queued && !self->closed)
        start_probe(self);
}

static void start_probe(TdadSink *self)
{
    const TdadPortConfig *config = self->config;

    self->probe_queued = self->probing;
    if (self->probing)
        return;
    self->probing = true;
    self->using_ddc = config->ddc_bus && self->ddc_usable;
    self->disturbed = tdad_timer_is_running(self->debounce);
    self->current_readers = self->next_readers;
    g_queue_init(&self->next_readers);
    read_line(self);
    tdad_edid_probe_async(self->context.clock, self->config, self->ddc_usable ? self->board : NULL,
                          config->hotplug_line ? self->level : TDAD_HOTPLUG_UNKNOWN, on_probed,
                          g_object_ref(self));
}

static void on_timer(gpointer data)
{
    start_probe(data);
}

void tdad_sink_read_async(TdadSink *self, GAsyncReadyCallback callback, gpointer data)
{
    g_queue_push_tail(&self->next_readers, g_task_new(self, NULL, callback, data));
    start_probe(self);
}

GBytes *tdad_sink_read_finish(TdadSink *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

void tdad_sink_set_ddc_usable(TdadSink *self, bool usable)
{
    self->ddc_usable = usable;
}

bool tdad_sink_is_using_ddc(TdadSink *self)
{
    return self->using_ddc;
}

void tdad_sink_set_keep_retrying(TdadSink *self, bool keep_retrying)
{
    if (keep_retrying && !self->keep_retrying)
        tdad_sink_probe_again(self, true);
    self->keep_retrying = keep_retrying;
}

TdadHotplug tdad_sink_get_level(TdadSink *self)
{
    return self->level;
}

const GError *tdad_sink_get_line_failure(TdadSink *self)
{
    return self->line_failure;
}

static void cancel_all(GQueue *tasks)
{
    for (GTask *task; (task = g_queue_pop_head(tasks)); g_object_unref(task))
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_CANCELLED,
                                "the port was closed before the EDID was read; try again");
}

void tdad_sink_close(TdadSink *self)
{
    self->closed = true;
    g_clear_object(&self->line);
    g_clear_object(&self->board);
    g_clear_pointer(&self->drm_watch, tdad_watch_free);
    g_clear_pointer(&self->file_watch, tdad_watch_free);
    g_clear_pointer(&self->debounce, tdad_timer_free);
    g_clear_pointer(&self->next_probe, tdad_timer_free);
    cancel_all(&self->current_readers);
    cancel_all(&self->next_readers);
}

static void finalize(GObject *object)
{
    TdadSink *self = TDAD_SINK(object);

    tdad_sink_close(self);
    g_clear_error(&self->line_failure);
    tdad_port_config_unref(self->config);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_sink_parent_class)->finalize(object);
}

static void tdad_sink_class_init(TdadSinkClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
    TDAD_SIGNAL_NEW(class, "probed", 1, G_TYPE_POINTER);
}

static void tdad_sink_init(TdadSink *self)
{
}

TdadSink *tdad_sink_new(const TdadContext *context, TdadBoard *board, TdadPortConfig *config)
{
    TdadSink *self = g_object_new(TDAD_TYPE_SINK, NULL);

    self->context = tdad_context_copy(context);
    self->board = g_object_ref(board);
    self->config = tdad_port_config_ref(config);
    self->debounce = tdad_timer_new(context->clock, on_timer, self);
    self->next_probe = tdad_timer_new(context->clock, on_timer, self);
    if (config->drm_folder)
        self->drm_watch = tdad_watch_new_drm(config->drm_folder, on_watch_event, self);
    if (config->edid_file)
        self->file_watch = tdad_watch_new_file(config->edid_file, on_watch_event, self);
    if (config->hotplug_line)
        tdad_counters_add(context->counters, "hotplugEdges", 0);
    read_line(self);
    tdad_sink_probe_again(self, true);
    return self;
}
