/* Draws a layout's characters and indicators, or its raw grids if it defines neither. */
#include "tdactl/commands/drawing.h"

#include "tdactl/result.h"

enum {
    CELL_HEIGHT = 5,
    CELL_WIDTH = 7,
    CELLS_PER_LINE = 10, /* keeps a line and its border under 80 columns */
    LINE_WIDTH = 76,
};

typedef struct {
    uint8_t row;
    uint8_t column;
    const char *ink;
} Stroke;

/* Where and how each segment is drawn in a character's cell, indexed by TdadSegment. */
static const Stroke strokes[] = {
    {0, 1, "---"}, {1, 4, "|"},  {3, 4, "|"},  {4, 1, "---"}, {3, 0, "|"}, {1, 0, "|"},
    {2, 1, "-"},   {2, 3, "-"},  {1, 1, "\\"}, {1, 2, "|"},   {1, 3, "/"}, {3, 1, "/"},
    {3, 2, "|"},   {3, 3, "\\"}, {4, 5, "."},  {2, 5, ":"},
};

static void append_cell_row(GString *line, const TdadPosition *position,
                            const TdadSegments *segments, unsigned row)
{
    const uint16_t glyph = tdad_position_read(position, segments);
    const bool whole_bar = glyph & 1U << TDAD_SEGMENT_G1 &&
                           (position->font == TDAD_FONT_7_SEGMENT || glyph & 1U << TDAD_SEGMENT_G2);
    const size_t start = line->len;

    g_string_append_printf(line, "%*s", CELL_WIDTH, "");
    for (TdadSegment segment = 0; segment < TDAD_SEGMENT_COUNT; segment++) {
        const Stroke *stroke = &strokes[segment];

        if (glyph & 1U << segment && stroke->row == row)
            g_string_overwrite(line, start + stroke->column,
                               segment == TDAD_SEGMENT_G1 && whole_bar ? "---" : stroke->ink);
    }
}

static void append_border(GString *out, unsigned cells)
{
    g_autofree char *bar = g_strnfill(cells * CELL_WIDTH + 1, '=');

    g_string_append_printf(out, "+%s+\n", bar);
}

static void append_positions(GString *out, const TdadLayout *layout, const TdadSegments *segments,
                             bool colour)
{
    const unsigned count = layout->positions->len;
    const unsigned across = MIN(count, CELLS_PER_LINE);

    append_border(out, across);
    for (unsigned first = 0; first < count; first += across) {
        for (unsigned row = 0; row < CELL_HEIGHT; row++) {
            g_autoptr(GString) line = g_string_new(NULL);

            for (unsigned i = first; i < MIN(first + across, count); i++)
                append_cell_row(line, &g_array_index(layout->positions, TdadPosition, i), segments,
                                row);
            g_string_append_printf(line, "%*s", (int)(across * CELL_WIDTH - line->len), "");
            g_string_append(out, "| ");
            ctl_append_styled(out, colour, CTL_STYLE_ACCENT, line->str);
            g_string_append(out, "|\n");
        }
    }
    append_border(out, across);
}

static void append_indicators(GString *out, const TdadLayout *layout, const TdadSegments *segments,
                              bool colour)
{
    size_t column = 0;

    for (unsigned i = 0; i < layout->indicators->len; i++) {
        const TdadIndicator *indicator = &g_array_index(layout->indicators, TdadIndicator, i);
        const bool lit = tdad_indicator_is_lit(indicator, segments);
        g_autofree char *word = g_strdup_printf("  [%c] %s", lit ? '*' : ' ', indicator->name);

        if (column + strlen(word) > LINE_WIDTH) {
            g_string_append_c(out, '\n');
            column = 0;
        }
        ctl_append_styled(out, colour, lit ? CTL_STYLE_ACCENT : CTL_STYLE_FAINT, word);
        column += strlen(word);
    }
    g_string_append_c(out, '\n');
}

/* Draws one mark for each segment of each grid, for a layout with no characters or indicators. */
static void append_grids(GString *out, const TdadLayout *layout, const TdadSegments *segments)
{
    const int stride = (int)(layout->size / layout->geometry.grids) * 8;

    for (int grid = 0; grid < layout->geometry.grids; grid++) {
        for (int i = 0; i < layout->geometry.segments_per_grid; i++) {
            if (i == 0)
                g_string_append_printf(out, "%2d ", grid + 1);
            else if (i % 64 == 0)
                g_string_append(out, "\n   ");
            g_string_append_c(out, tdad_segments_get(segments, grid * stride + i) ? '#' : '.');
        }
        g_string_append_c(out, '\n');
    }
}

char *ctl_draw_display(const TdadLayout *layout, const TdadSegments *segments, bool colour)
{
    GString *out = g_string_new(NULL);

    if (layout->positions->len > 0)
        append_positions(out, layout, segments, colour);
    if (layout->indicators->len > 0)
        append_indicators(out, layout, segments, colour);
    if (out->len == 0)
        append_grids(out, layout, segments);
    return g_string_free(out, FALSE);
}
