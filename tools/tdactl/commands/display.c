/* tdactl display: changes the display, and draws it in the terminal. */
#include "tdactl/ctl.h"

#include <stdio.h>

#include "base/text.h"
#include "display/layout-file.h"
#include "tdactl/commands/drawing.h"

/* The daemon emits no signal when a real display scrolls, so `watch` polls at this interval. */
#define POLL_INTERVAL (100 * TDAD_MSEC)

typedef struct {
    TdadLayout *layout;
    bool simulated;
    TdadSegments segments;
    char *drawn; /* the picture that was last printed */
} View;

static void clear_view(View *view)
{
    g_clear_pointer(&view->layout, tdad_layout_unref);
    g_free(view->drawn);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(View, clear_view)

static void set_segments_from_bytes(View *view, const uint8_t *bytes, size_t length)
{
    view->segments = (TdadSegments){0};
    if (length > 0)
        memcpy(view->segments.bytes, bytes, MIN(length, view->layout->size));
}

/* Copies the segments from a tuple whose first member is an `ay`. */
static void set_segments_from_tuple(View *view, GVariant *tuple)
{
    g_autoptr(GVariant) data = g_variant_get_child_value(tuple, 0);
    size_t length;
    const uint8_t *bytes = g_variant_get_fixed_array(data, &length, 1);

    set_segments_from_bytes(view, bytes, length);
}

/*
 * Fetches the segments. For a simulated chip, these are what the chip shows. A real chip cannot be
 * read back, so they are what the daemon wants it to show.
 */
static bool fetch_segments(Ctl *ctl, View *view, GError **error)
{
    g_autoptr(GVariant) reply =
        view->simulated
            ? ctl_call(ctl, "Simulator1.Get", g_variant_new("(s)", "display.bytes"), error)
            : ctl_call(ctl, "Display1.GetSegments", NULL, error);
    g_autoptr(GByteArray) bytes = NULL;
    const char *hex;

    if (reply && view->simulated) {
        g_variant_get(reply, "(&s)", &hex);
        bytes = tdad_text_parse_hex(hex, NULL);
        set_segments_from_bytes(view, bytes ? bytes->data : NULL, bytes ? bytes->len : 0);
    } else if (reply) {
        set_segments_from_tuple(view, reply);
    }
    return reply != NULL;
}

static bool fetch_layout(Ctl *ctl, View *view, GError **error)
{
    g_autoptr(GVariant) reply = ctl_call(ctl, "Display1.GetLayout", NULL, error);
    const char *source;

    if (!reply)
        return false;
    g_variant_get(reply, "(&s)", &source);
    g_clear_pointer(&view->layout, tdad_layout_unref);
    view->layout = tdad_layout_parse(source, "the daemon's layout", error);
    return view->layout != NULL;
}

static bool open_view(Ctl *ctl, View *view, GError **error)
{
    if (!fetch_layout(ctl, view, error))
        return false;
    view->simulated = ctl_is_simulated(ctl);
    return fetch_segments(ctl, view, error);
}

static json_t *segments_to_json(const View *view)
{
    json_t *bytes = json_array();

    for (size_t i = 0; i < view->layout->size; i++)
        json_array_append_new(bytes, json_integer(view->segments.bytes[i]));
    return bytes;
}

static json_t *indicators_to_json(const View *view)
{
    json_t *all = json_object();

    for (unsigned i = 0; i < view->layout->indicators->len; i++) {
        const TdadIndicator *indicator = &g_array_index(view->layout->indicators, TdadIndicator, i);

        json_object_set_new(all, indicator->name,
                            json_boolean(tdad_indicator_is_lit(indicator, &view->segments)));
    }
    return all;
}

/*
 * Adds the display to the result. The picture itself is printed directly, because a result would
 * escape its colour sequences.
 */
static void put_view(Ctl *ctl, const View *view)
{
    g_autofree char *picture =
        ctl_draw_display(view->layout, &view->segments, ctl_wants_colour(ctl));
    g_autofree char *hex = tdad_text_format_hex(view->segments.bytes, view->layout->size);

    if (!ctl_wants_json(ctl))
        fputs(picture, stdout);
    ctl_put(ctl_result(ctl), "segments", segments_to_json(view), "%s", hex);
}

static bool show(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) properties = ctl_properties(ctl, "Display1", error);
    g_auto(View) view = {0};

    if (!properties || !open_view(ctl, &view, error))
        return false;
    put_view(ctl, &view);
    /* The picture already shows the indicators, so add them only to the JSON. */
    ctl_put_json(ctl_result(ctl), "indicators", indicators_to_json(&view));
    ctl_put_all_but(ctl_result(ctl), properties, "Indicators");
    return true;
}

static void redraw(Ctl *ctl, View *view)
{
    const bool terminal = ctl_wants_colour(ctl);
    g_autofree char *picture = ctl_wants_json(ctl)
                                   ? tdad_text_format_hex(view->segments.bytes, view->layout->size)
                                   : ctl_draw_display(view->layout, &view->segments, terminal);
    g_autoptr(GString) text = g_string_new(NULL);

    if (g_strcmp0(picture, view->drawn) == 0)
        return;
    /*
     * On a terminal, move the cursor up over the previous picture, so that the new one replaces it.
     */
    for (const char *at = view->drawn; terminal && at && *at; at++) {
        if (*at == '\n')
            g_string_append(text, "\033[A");
    }
    g_string_append_len(text, picture, (gssize)strlen(picture) - 1);
    if (terminal)
        g_string_append(text, "\033[J");
    ctl_print_line(ctl, text->str, json_pack("{so}", "segments", segments_to_json(view)));
    g_free(view->drawn);
    view->drawn = g_steal_pointer(&picture);
}

static bool watch(Ctl *ctl, GError **error)
{
    g_auto(View) view = {0};
    int64_t next_poll = 0;

    if (!ctl_device(ctl, "Display1", error) || !ctl_subscribe(ctl, error) ||
        !open_view(ctl, &view, error))
        return false;
    for (;;) {
        g_autoptr(GError) cause = NULL;
        const TdadEvent *event;

        redraw(ctl, &view);
        event = ctl_next_event(ctl, view.simulated ? CTL_FOR_EVER : next_poll, &cause);
        if (!event && !g_error_matches(cause, TDAD_ERROR, TDAD_ERROR_TIMEOUT)) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return false;
        }
        if (event && ctl_event_is(event, "Simulator1.DisplayChanged"))
            set_segments_from_tuple(&view, event->values);
        /* A reload of the configuration may have changed the layout. */
        if (event && event->kind == TDAD_EVENT_PROPERTIES &&
            g_str_equal(event->interface->name, "org.tdad.Display1") &&
            !fetch_layout(ctl, &view, error))
            return false;
        if (!event) {
            next_poll = g_get_monotonic_time() + POLL_INTERVAL;
            if (!fetch_segments(ctl, &view, error))
                return false;
        }
    }
}

static bool preview(Ctl *ctl, GError **error)
{
    const char *file = ctl_argument(ctl, 0);
    const bool named = !strpbrk(file, "./") && !g_file_test(file, G_FILE_TEST_EXISTS);
    g_autofree char *given = ctl_join_arguments(ctl, 1);
    g_autofree char *text = tdad_font_transliterate(given);
    g_auto(View) view = {.layout =
                             (named ? tdad_layout_load_named : tdad_layout_load)(file, error)};

    if (!view.layout)
        return false;
    if (*text)
        tdad_layout_draw(view.layout, text, &view.segments);
    else
        memset(view.segments.bytes, UINT8_MAX, view.layout->size);
    put_view(ctl, &view);
    return true;
}

static bool show_text(Ctl *ctl, GError **error)
{
    g_autofree char *text = ctl_join_arguments(ctl, 0);

    return ctl_call_void(ctl, "Display1.ShowText", g_variant_new("(s)", text), error);
}

static bool set_indicator(Ctl *ctl, GError **error)
{
    const char *name = ctl_argument(ctl, 0);
    bool lit;

    return ctl_parse_bool("state", ctl_argument(ctl, 1), &lit, error) &&
           ctl_call_void(ctl, "Display1.SetIndicator", g_variant_new("(sb)", name, lit), error);
}

static void complete_indicator(Ctl *ctl, unsigned index, GStrvBuilder *words)
{
    g_autoptr(GVariant) all = index == 0 ? ctl_property(ctl, "Display1.Indicators", NULL) : NULL;

    for (size_t i = 0; all && i < g_variant_n_children(all); i++) {
        const char *name;

        g_variant_get_child(all, i, "{&sb}", &name, NULL);
        g_strv_builder_add(words, name);
    }
}

static bool set_segments(Ctl *ctl, GError **error)
{
    g_autofree char *hex = ctl_join_arguments(ctl, 1);
    g_autoptr(GByteArray) bytes = NULL;
    int64_t offset;

    if (!ctl_parse_int("offset", ctl_argument(ctl, 0), 0, TDAD_SEGMENT_OFFSET_MAX, &offset, error))
        return false;
    bytes = tdad_text_parse_hex(hex, error);
    return bytes &&
           ctl_call_void(ctl, "Display1.SetSegments",
                         g_variant_new("(y@ay)", (uint8_t)offset,
                                       g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, bytes->data,
                                                                 bytes->len, 1)),
                         error);
}

static bool clear(Ctl *ctl, GError **error)
{
    return ctl_call_void(ctl, "Display1.Clear", NULL, error);
}

const CtlCommand ctl_display_command = {
    .name = "display",
    .group = CTL_GROUP_PANEL,
    .summary = "Draw the display, or change what it shows",
    .description = "Draws the front panel display in the terminal. For a simulated device, the "
                   "picture is what the simulated chip shows. For a real device, it is what the "
                   "daemon has sent to the chip.",
    .run = show,
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "text",
         .usage = "[TEXT...]",
         .summary = "Show text; with no TEXT, remove the text",
         .run = show_text},
        {.name = "indicator",
         .usage = "NAME on|off",
         .summary = "Turn an indicator or LED on or off",
         .complete = complete_indicator,
         .run = set_indicator},
        {.name = "segments",
         .usage = "OFFSET BYTE...",
         .summary = "Set raw segment bytes, given in hex",
         .run = set_segments},
        {.name = "clear", .summary = "Turn off all text, segments and indicators", .run = clear},
        {.name = "watch", .summary = "Draw the display as it changes", .run = watch},
        {.name = "preview",
         .usage = "FILE [TEXT...]",
         .summary = "Check a layout, and draw text with it",
         .description = "FILE can also be the name of a built-in layout. Without TEXT, every "
                        "segment is lit. No daemon is needed.",
         .run = preview}),
    .examples = CTL_EXAMPLES(
        {"tdactl display text Now playing", "Show text, scrolling it if it is too long"},
        {"tdactl display indicator record on", "Light an indicator"},
        {"tdactl display watch", "See the simulated display live"},
        {"tdactl display preview 7-segment 12:34",
         "Draw 12:34 with the built-in 7-segment layout"}),
};
