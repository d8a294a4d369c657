/* The handlers of org.tdad.Display1. */
#include "api/handlers/display.h"

#include "base/signal.h"

static void on_flushed(GObject *source, GAsyncResult *result, gpointer call)
{
    g_autoptr(GError) error = NULL;

    tdad_display_flush_finish(source, result, &error);
    tdad_call_finish(call, error);
}

/*
 * Answers a call that changes the display: at once if `error` is set, and otherwise after the
 * change has been sent to the chip.
 */
static void finish_change(TdadDisplay *display, TdadCall *call, const GError *error)
{
    if (error)
        tdad_call_finish(call, error);
    else
        tdad_display_flush_async(display, on_flushed, call);
}

static void handle_show_text(gpointer service, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    const char *text;

    tdad_call_get(call, "(&s)", &text);
    tdad_display_show_text(service, text, &error);
    finish_change(service, call, error);
}

static void handle_set_segments(gpointer service, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) data = NULL;
    const uint8_t *bytes;
    uint8_t offset;
    size_t length;

    tdad_call_get(call, "(y@ay)", &offset, &data);
    bytes = g_variant_get_fixed_array(data, &length, 1);
    tdad_display_set_segments(service, offset, bytes, length, &error);
    finish_change(service, call, error);
}

static void handle_set_indicator(gpointer service, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    const char *name;
    gboolean lit;

    tdad_call_get(call, "(&sb)", &name, &lit);
    tdad_display_set_indicator(service, name, lit, &error);
    finish_change(service, call, error);
}

static void handle_clear(gpointer service, TdadCall *call)
{
    g_autoptr(GError) error = NULL;

    tdad_display_clear(service, &error);
    finish_change(service, call, error);
}

static void handle_get_segments(gpointer service, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    const TdadLayout *layout = tdad_display_get_layout(service, &error);

    if (layout)
        tdad_call_return(call, "(@ay)",
                         g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE,
                                                   tdad_display_get_segments(service)->bytes,
                                                   layout->size, 1));
    else
        tdad_call_finish(call, error);
}

static void handle_get_layout(gpointer service, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    const TdadLayout *layout = tdad_display_get_layout(service, &error);

    if (layout)
        tdad_call_return(call, "(s)", layout->source);
    else
        tdad_call_finish(call, error);
}

static GVariant *get_text(gpointer service)
{
    return g_variant_new_string(tdad_display_get_text(service));
}

static GVariant *get_problem(gpointer service)
{
    return g_variant_new_string(tdad_display_get_problem(service));
}

static GVariant *get_grids(gpointer service)
{
    const TdadLayout *layout = tdad_display_get_layout(service, NULL);

    return g_variant_new_byte(layout ? layout->geometry.grids : 0);
}

static GVariant *get_segments_per_grid(gpointer service)
{
    const TdadLayout *layout = tdad_display_get_layout(service, NULL);

    return g_variant_new_byte(layout ? layout->geometry.segments_per_grid : 0);
}

static GVariant *get_characters(gpointer service)
{
    const TdadLayout *layout = tdad_display_get_layout(service, NULL);

    return g_variant_new_uint32(layout ? layout->positions->len : 0);
}

static GVariant *get_indicators(gpointer service)
{
    const TdadLayout *layout = tdad_display_get_layout(service, NULL);
    GVariantBuilder all = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{sb}"));

    for (unsigned i = 0; layout && i < layout->indicators->len; i++) {
        const TdadIndicator *indicator = &g_array_index(layout->indicators, TdadIndicator, i);

        g_variant_builder_add(&all, "{sb}", indicator->name,
                              tdad_indicator_is_lit(indicator, tdad_display_get_segments(service)));
    }
    return g_variant_builder_end(&all);
}

static const TdadMethod methods[] = {
    {"ShowText", handle_show_text},
    {"SetSegments", handle_set_segments},
    {"SetIndicator", handle_set_indicator},
    {"Clear", handle_clear},
    {"GetSegments", handle_get_segments},
    {"GetLayout", handle_get_layout},
    {0},
};

static const TdadProperty properties[] = {
    {"Text", get_text},
    {"Indicators", get_indicators},
    {"Characters", get_characters},
    {"Grids", get_grids},
    {"SegmentsPerGrid", get_segments_per_grid},
    {"Problem", get_problem},
    {0},
};

static const TdadHandlers handlers = {"org.tdad.Display1", methods, properties,
                                      .bounds_own_calls = true};

TdadExport *tdad_export_display(TdadRegistry *registry, const char *device, TdadDisplay *display)
{
    TdadExport *export = tdad_export_new(registry, device, &handlers, display);

    TDAD_LISTEN(display, "changed", tdad_export_refresh, export);
    return export;
}
