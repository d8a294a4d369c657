/*
 * Builds the display's segment bytes from the text, indicators and raw segments that clients set.
 */
#include "display/display.h"

#include <time.h>

#include "base/error.h"
#include "base/signal.h"
#include "base/text.h"
#include "display/switch-off.h"
#include "display/vfd.h"

#define MINUTE (60 * TDAD_SEC)

/* How long the daemon's exit waits for the display to be blanked. */
#define EXIT_TIMEOUT TDAD_SEC

/* Scrolling text pauses for this many steps at either end. */
enum {
    PAUSE_STEPS = 4
};

static const char geometry_problem[] =
    "the new layout has another [Display] group, and the chip takes only one per power-up; the "
    "old layout stays until the chip's power has been cut and the daemon restarted";

struct _TdadDisplay {
    GObject parent;
    TdadContext context;
    TdadChip *chip;
    TdadDisplayConfig config;
    TdadVfd *vfd; /* NULL without a layout */
    bool geometry_refused;
    TdadSegments segments;
    char *text;
    char *ascii;        /* the text, converted to the characters that the fonts have */
    const char *window; /* points into `ascii`, at the first character that is shown */
    /* A client has set raw segments in the character positions, so no time is drawn there. */
    bool raw;
    TdadTimer *step;
    GCancellable *switching_off; /* set while the display is being blanked and stopped */
    GTask *exit_task;
    TdadTimer *exit_timeout;
};

G_DEFINE_FINAL_TYPE(TdadDisplay, tdad_display, G_TYPE_OBJECT)

/* Returns by how many positions the time is shifted right, to line up with the display's colon. */
static int clock_indent(const TdadLayout *layout)
{
    for (unsigned i = 1; i + 2 < layout->positions->len; i++) {
        if (g_array_index(layout->positions, TdadPosition, i).bits[TDAD_SEGMENT_COLON] !=
            TDAD_NO_BIT)
            return (int)i - 1;
    }
    return 0;
}

static void draw_clock(TdadDisplay *self)
{
    const TdadLayout *layout = self->config.layout;
    const int64_t now = tdad_clock_wall(self->context.clock);
    const time_t seconds = (time_t)(now / TDAD_SEC);
    const bool twelve = self->config.idle_content == TDAD_IDLE_CLOCK_12H;
    g_autofree char *hour = NULL;
    g_autofree char *with_colon = NULL;
    g_autofree char *without = NULL;
    struct tm local = {0};

    /* Unlike GLib's local time zone, tzset() picks up a change of /etc/localtime. */
    tzset();
    localtime_r(&seconds, &local);
    hour = g_strdup_printf(twelve ? "%2d" : "%02d",
                           twelve ? (local.tm_hour + 11) % 12 + 1 : local.tm_hour);
    with_colon = g_strdup_printf("%*s%s:%02d", clock_indent(layout), "", hour, local.tm_min);
    without = g_strdup_printf("%s%02d", hour, local.tm_min);
    if (*tdad_layout_draw(layout, with_colon, &self->segments))
        tdad_layout_draw(layout, without, &self->segments);
    tdad_timer_start(self->step, MINUTE - now % MINUTE);
}

static void draw_text(TdadDisplay *self)
{
    const bool at_start = self->window == self->ascii;
    const bool at_end = !*tdad_layout_draw(self->config.layout, self->window, &self->segments);

    if (self->config.scroll_step == 0 || (at_start && at_end))
        return;
    tdad_timer_start(self->step, self->config.scroll_step * (at_start || at_end ? PAUSE_STEPS : 1));
    if (at_end)
        self->window = self->ascii;
    else /* skip punctuation together with the character before it */
        self->window += self->window[1] && strchr(".,:", self->window[1]) ? 2 : 1;
}

static void draw(gpointer data)
{
    TdadDisplay *self = data;

    tdad_timer_stop(self->step);
    if (!self->raw && !*self->text && self->config.idle_content != TDAD_IDLE_BLANK)
        draw_clock(self);
    else if (!self->raw)
        draw_text(self);
    tdad_vfd_show(self->vfd, &self->segments);
}

static void emit_changed(TdadDisplay *self)
{
    g_signal_emit_by_name(self, "changed");
}

static void set_text(TdadDisplay *self, const char *text, bool raw)
{
    g_free(self->text);
    g_free(self->ascii);
    self->text = g_strdup(text);
    self->ascii = tdad_font_transliterate(text);
    self->window = self->ascii;
    self->raw = raw;
}

const TdadLayout *tdad_display_get_layout(TdadDisplay *self, GError **error)
{
    if (!self->config.layout)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_CONFIGURED,
                    "%s: no display is configured; set DisplayLayout", self->context.name);
    return self->config.layout;
}

static bool check_text(const TdadLayout *layout, const char *text, GError **error)
{
    if (*text && layout->positions->len == 0) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_CONFIGURED,
                    "the layout %s has no [Characters] to show text on", layout->origin);
        return false;
    }
    if (g_utf8_strlen(text, -1) > TDAD_DISPLAY_TEXT_MAX) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "text has %ld characters; shorten it to %d", g_utf8_strlen(text, -1),
                    TDAD_DISPLAY_TEXT_MAX);
        return false;
    }
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        if (g_unichar_iscntrl(g_utf8_get_char(at)) && !strchr("\t\n\r", *at)) {
            g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                        "text holds the control character U+%04X; leave it out",
                        g_utf8_get_char(at));
            return false;
        }
    }
    return true;
}

bool tdad_display_show_text(TdadDisplay *self, const char *text, GError **error)
{
    const TdadLayout *layout = tdad_display_get_layout(self, error);

    if (!layout || !check_text(layout, text, error))
        return false;
    /* Setting the same text again must not restart the scrolling. */
    if (*text && g_str_equal(text, self->text))
        return true;
    set_text(self, text, false);
    draw(self);
    emit_changed(self);
    return true;
}

bool tdad_display_set_segments(TdadDisplay *self, size_t offset, const uint8_t *data, size_t length,
                               GError **error)
{
    const TdadLayout *layout = tdad_display_get_layout(self, error);

    if (!layout)
        return false;
    if (length == 0 || offset + length > layout->size) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "data has %zu bytes from offset %zu; give at least one, within the display's "
                    "bytes 0 to %zu",
                    length, offset, layout->size - 1);
        return false;
    }
    memcpy(self->segments.bytes + offset, data, length);
    if (tdad_layout_has_text_in(layout, offset, length)) {
        set_text(self, "", true);
        tdad_timer_stop(self->step);
    }
    tdad_vfd_show(self->vfd, &self->segments);
    emit_changed(self);
    return true;
}

static bool refuse_indicator(const TdadLayout *layout, const char *name, GError **error)
{
    g_autofree char *start = g_strndup(name, 64);
    g_autofree char *shown = tdad_text_escape(start);
    g_autoptr(GString) names = g_string_new(NULL);

    for (unsigned i = 0; i < layout->indicators->len; i++)
        g_string_append_printf(names, "%s%s", i ? ", " : "",
                               g_array_index(layout->indicators, TdadIndicator, i).name);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                "the layout %s has no indicator '%s'; it has %s", layout->origin, shown,
                names->len ? names->str : "none");
    return false;
}

bool tdad_display_set_indicator(TdadDisplay *self, const char *name, bool lit, GError **error)
{
    const TdadLayout *layout = tdad_display_get_layout(self, error);
    const TdadIndicator *indicator = layout ? tdad_layout_find_indicator(layout, name) : NULL;

    if (!indicator)
        return layout && refuse_indicator(layout, name, error);
    tdad_indicator_draw(indicator, lit, &self->segments);
    tdad_vfd_show(self->vfd, &self->segments);
    emit_changed(self);
    return true;
}

bool tdad_display_clear(TdadDisplay *self, GError **error)
{
    self->segments = (TdadSegments){0};
    return tdad_display_show_text(self, "", error);
}

void tdad_display_flush_async(TdadDisplay *self, GAsyncReadyCallback callback, gpointer data)
{
    tdad_vfd_flush_async(self->vfd, callback, data);
}

bool tdad_display_flush_finish(GObject *source, GAsyncResult *result, GError **error)
{
    return tdad_vfd_flush_finish(TDAD_VFD(source), result, error);
}

const TdadSegments *tdad_display_get_segments(TdadDisplay *self)
{
    return &self->segments;
}

const char *tdad_display_get_text(TdadDisplay *self)
{
    return self->text;
}

const char *tdad_display_get_problem(TdadDisplay *self)
{
    if (self->geometry_refused)
        return geometry_problem;
    return self->vfd ? tdad_vfd_get_problem(self->vfd) : "";
}

static void stop(TdadDisplay *self)
{
    tdad_timer_stop(self->step);
    if (self->vfd)
        tdad_vfd_close(self->vfd);
    g_clear_object(&self->vfd);
}

static void complete_exit_task(gpointer data)
{
    TdadDisplay *self = data;
    g_autoptr(GTask) task = g_steal_pointer(&self->exit_task);

    tdad_timer_stop(self->exit_timeout);
    if (task)
        g_task_return_boolean(task, TRUE);
}

static void cancel_switch_off(TdadDisplay *self)
{
    g_cancellable_cancel(self->switching_off);
    g_clear_object(&self->switching_off);
}

static void on_switched_off(GObject *chip, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadDisplay) self = data;
    g_autoptr(GError) error = NULL;

    tdad_display_switch_off_finish(result, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    g_clear_object(&self->switching_off);
    if (error)
        g_message("%s: the display could not be blanked, so it is left running: %s",
                  self->context.name, error->message);
    complete_exit_task(self);
}

/*
 * Starts to switch the display off if there is no layout. This is called again when the chip
 * becomes reachable again.
 */
static void switch_off_if_unused(TdadDisplay *self)
{
    cancel_switch_off(self);
    if (self->config.layout)
        return;
    self->switching_off = g_cancellable_new();
    tdad_display_switch_off_async(self->chip, self->switching_off, on_switched_off,
                                  g_object_ref(self));
}

/*
 * Prepares for the layout `fresh`: keeps the lit indicators that it also has, and clears all other
 * segments. The caller draws the text again.
 */
static void carry_over(TdadDisplay *self, const TdadLayout *old, const TdadLayout *fresh)
{
    const TdadSegments before = self->segments;

    self->segments = (TdadSegments){0};
    self->raw = false;
    if (!fresh || fresh->positions->len == 0)
        set_text(self, "", false);
    for (unsigned i = 0; old && fresh && i < old->indicators->len; i++) {
        const TdadIndicator *was = &g_array_index(old->indicators, TdadIndicator, i);
        const TdadIndicator *is = tdad_layout_find_indicator(fresh, was->name);

        if (is)
            tdad_indicator_draw(is, tdad_indicator_is_lit(was, &before), &self->segments);
    }
}

void tdad_display_configure(TdadDisplay *self, const TdadDisplayConfig *config)
{
    const TdadLayout *old = self->config.layout;
    TdadDisplayConfig fresh = *config;
    const bool geometry_changed =
        old && fresh.layout &&
        memcmp(&old->geometry, &fresh.layout->geometry, sizeof old->geometry) != 0;

    /*
     * The chip accepts only one geometry (number of grids and segments) after each power-up. A
     * geometry that it has refused does not count.
     */
    self->geometry_refused = geometry_changed && !*tdad_vfd_get_problem(self->vfd);
    if (self->geometry_refused) {
        g_warning("%s: %s", self->context.name, geometry_problem);
        fresh.layout = self->config.layout;
    } else if (geometry_changed || !fresh.layout) {
        stop(self);
    }
    if (!old || !fresh.layout || !g_str_equal(old->source, fresh.layout->source))
        carry_over(self, old, fresh.layout);
    fresh = tdad_display_config_copy(&fresh);
    tdad_display_config_clear(&self->config);
    self->config = fresh;

    if (fresh.layout && !self->vfd) {
        self->vfd = tdad_vfd_new(&self->context, self->chip, fresh.layout);
        TDAD_LISTEN(self->vfd, "changed", emit_changed, self);
    }
    self->window = self->ascii;
    switch_off_if_unused(self);
    if (fresh.layout) {
        tdad_vfd_set_msb_first(self->vfd, fresh.msb_first);
        draw(self);
    }
    emit_changed(self);
}

TdadDisplay *tdad_display_new(const TdadContext *context, TdadChip *chip,
                              const TdadDisplayConfig *config)
{
    TdadDisplay *self = g_object_new(TDAD_TYPE_DISPLAY, NULL);

    self->context = tdad_context_copy(context);
    self->chip = g_object_ref(chip);
    self->step = tdad_timer_new(context->clock, draw, self);
    self->exit_timeout = tdad_timer_new(context->clock, complete_exit_task, self);
    TDAD_LISTEN(chip, "restore", switch_off_if_unused, self);
    set_text(self, "", false);
    tdad_display_configure(self, config);
    return self;
}

void tdad_display_prepare_exit_async(TdadDisplay *self, GAsyncReadyCallback callback, gpointer data)
{
    self->exit_task = g_task_new(self, NULL, callback, data);
    if (self->config.keep_on_exit) {
        complete_exit_task(self);
        return;
    }
    tdad_timer_start(self->exit_timeout, EXIT_TIMEOUT);
    tdad_display_configure(self, &(TdadDisplayConfig){0});
}

void tdad_display_close(TdadDisplay *self)
{
    g_signal_handlers_disconnect_by_data(self->chip, self);
    stop(self);
    cancel_switch_off(self);
    complete_exit_task(self);
}

static void finalize(GObject *object)
{
    TdadDisplay *self = TDAD_DISPLAY(object);

    g_free(self->text);
    g_free(self->ascii);
    tdad_timer_free(self->step);
    tdad_timer_free(self->exit_timeout);
    tdad_display_config_clear(&self->config);
    g_object_unref(self->chip);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_display_parent_class)->finalize(object);
}

static void tdad_display_class_init(TdadDisplayClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_display_init(TdadDisplay *self)
{
}
