/* Draws text and indicators into segment bytes. */
#include "display/layout.h"

#include "base/text.h"

static void clear_indicator(gpointer data)
{
    g_free(((TdadIndicator *)data)->name);
}

TdadLayout *tdad_layout_new(const char *origin, const char *source)
{
    TdadLayout *layout = g_rc_box_new0(TdadLayout);

    layout->origin = g_strdup(origin);
    layout->source = g_utf8_make_valid(source, -1);
    layout->positions = g_array_new(FALSE, FALSE, sizeof(TdadPosition));
    layout->indicators = g_array_new(FALSE, FALSE, sizeof(TdadIndicator));
    g_array_set_clear_func(layout->indicators, clear_indicator);
    return layout;
}

TdadLayout *tdad_layout_ref(TdadLayout *layout)
{
    return g_rc_box_acquire(layout);
}

static void clear(gpointer data)
{
    TdadLayout *layout = data;

    g_array_unref(layout->indicators);
    g_array_unref(layout->positions);
    g_free(layout->source);
    g_free(layout->origin);
}

void tdad_layout_unref(TdadLayout *layout)
{
    g_rc_box_release_full(layout, clear);
}

bool tdad_segments_get(const TdadSegments *segments, int bit)
{
    return bit != TDAD_NO_BIT && segments->bytes[bit / 8] & 1U << bit % 8;
}

void tdad_segments_light(TdadSegments *segments, int bit, bool lit)
{
    if (bit != TDAD_NO_BIT && tdad_segments_get(segments, bit) != lit)
        segments->bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
}

/* Returns the segment that shows the punctuation `mark` beside this position's character, or 0. */
static uint16_t shared_mark(const TdadPosition *position, char mark)
{
    const bool has_point = position->bits[TDAD_SEGMENT_POINT] != TDAD_NO_BIT;
    /* A 7-segment position cannot draw a colon well, so its decimal point is used instead. */
    const bool as_point =
        mark == '.' || mark == ',' || (mark == ':' && position->font == TDAD_FONT_7_SEGMENT);

    if (mark == ':' && position->bits[TDAD_SEGMENT_COLON] != TDAD_NO_BIT)
        return 1U << TDAD_SEGMENT_COLON;
    return as_point && has_point ? 1U << TDAD_SEGMENT_POINT : 0;
}

static uint16_t take_glyph(const TdadPosition *position, const char **text)
{
    uint16_t glyph;
    uint16_t mark;

    if (!**text)
        return 0;
    glyph = shared_mark(position, **text);
    if (glyph) {
        ++*text;
        return glyph;
    }
    glyph = tdad_font_glyph(position->font, *(*text)++);
    mark = shared_mark(position, **text);
    *text += mark != 0;
    return glyph | mark;
}

const char *tdad_layout_draw(const TdadLayout *layout, const char *text, TdadSegments *segments)
{
    for (unsigned i = 0; i < layout->positions->len; i++) {
        const TdadPosition *position = &g_array_index(layout->positions, TdadPosition, i);
        const uint16_t glyph = take_glyph(position, &text);

        /* All bits are cleared before any is set, as two segments may be wired to the same bit. */
        for (TdadSegment segment = 0; segment < TDAD_SEGMENT_COUNT; segment++)
            tdad_segments_light(segments, position->bits[segment], false);
        for (TdadSegment segment = 0; segment < TDAD_SEGMENT_COUNT; segment++) {
            if (glyph & 1U << segment)
                tdad_segments_light(segments, position->bits[segment], true);
        }
    }
    return text;
}

bool tdad_layout_has_text_in(const TdadLayout *layout, size_t offset, size_t length)
{
    TdadSegments range = {0};

    memset(range.bytes + offset, UINT8_MAX, length);
    for (unsigned i = 0; i < layout->positions->len; i++) {
        if (tdad_position_read(&g_array_index(layout->positions, TdadPosition, i), &range))
            return true;
    }
    return false;
}

uint16_t tdad_position_read(const TdadPosition *position, const TdadSegments *segments)
{
    uint16_t glyph = 0;

    for (TdadSegment segment = 0; segment < TDAD_SEGMENT_COUNT; segment++) {
        if (tdad_segments_get(segments, position->bits[segment]))
            glyph |= (uint16_t)(1U << segment);
    }
    return glyph;
}

const TdadIndicator *tdad_layout_find_indicator(const TdadLayout *layout, const char *name)
{
    for (unsigned i = 0; i < layout->indicators->len; i++) {
        const TdadIndicator *indicator = &g_array_index(layout->indicators, TdadIndicator, i);

        if (tdad_text_same_name(indicator->name, name))
            return indicator;
    }
    return NULL;
}

bool tdad_indicator_is_lit(const TdadIndicator *indicator, const TdadSegments *segments)
{
    for (size_t i = 0; i < sizeof segments->bytes; i++) {
        if (indicator->mask.bytes[i] & ~segments->bytes[i])
            return false;
    }
    return true;
}

void tdad_indicator_draw(const TdadIndicator *indicator, bool lit, TdadSegments *segments)
{
    for (size_t i = 0; i < sizeof segments->bytes; i++) {
        const uint8_t mask = indicator->mask.bytes[i];

        segments->bytes[i] = (uint8_t)((segments->bytes[i] & ~mask) | (lit ? mask : 0));
    }
}
