/* Fuzz target for a display layout file. */
#include "base/text.h"
#include "display/layout-file.h"
#include "target.h"

/* Drawing must stay within the display, and text and indicators must not overwrite each other. */
static void check_drawing(const TdadLayout *layout, const char *text)
{
    TdadSegments segments = {0};

    tdad_layout_draw(layout, text, &segments);
    for (unsigned i = 0; i < layout->indicators->len; i++) {
        const TdadIndicator *indicator = &g_array_index(layout->indicators, TdadIndicator, i);

        fuzz_check_text(indicator->name);
        g_assert_true(tdad_layout_find_indicator(layout, indicator->name) == indicator);
        g_assert_false(tdad_indicator_is_lit(indicator, &segments));
        tdad_indicator_draw(indicator, true, &segments);
    }
    for (size_t i = layout->size; i < sizeof segments.bytes; i++)
        g_assert_cmphex(segments.bytes[i], ==, 0);
    tdad_layout_draw(layout, "", &segments);
    for (unsigned i = 0; i < layout->indicators->len; i++)
        g_assert_true(
            tdad_indicator_is_lit(&g_array_index(layout->indicators, TdadIndicator, i), &segments));
}

bool fuzz_layout(const uint8_t *data, size_t size)
{
    g_autofree char *text = tdad_text_decode_edited(data, size, "input", NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(TdadLayout) layout = text ? tdad_layout_parse(text, "input", &error) : NULL;

    if (!text || !fuzz_check_outcome(layout, error))
        return false;
    g_assert_true(layout->size > 0 && layout->size <= TDAD_SEGMENT_MEMORY_MAX);
    check_drawing(layout, "8.8:*,8.8:*,8.8:*,8.8:*,8.8:*,8.8:*,8.8:*,");
    return true;
}
