/* Tests the parsing of layout files, and the segment bytes that text and indicators produce. */
#include "base/error.h"
#include "base/text.h"
#include "display/layout-file.h"
#include "support/match.h"

#define DISPLAY "[Display]\nGrids=4\nSegmentsPerGrid=8\n"
#define SEVEN "Font=7-segment\nA=1\nB=2\nC=3\nD=4\nE=5\nF=6\nG=7\n"
#define DIGITS(positions) "[Characters]\nPositions=" positions "\n" SEVEN

static TdadLayout *parse(const char *text)
{
    g_autoptr(GError) error = NULL;
    TdadLayout *layout = strchr(text, '[') ? tdad_layout_parse(text, "l", &error)
                                           : tdad_layout_load_named(text, &error);

    g_assert_no_error(error);
    return layout;
}

/* Digits are the well-known gfedcba codes: 3f, 06, 5b, 4f, 66, 6d, 7d, 07, 7f, 6f. */
static void test_drawing(void)
{
    static const char *const cases[][4] = {
        {DISPLAY DIGITS("1-4"), "0123", "3f:06:5b:4f", ""},
        {DISPLAY DIGITS("1-4"), "456789", "66:6d:7d:07", "89"},
        {DISPLAY DIGITS("4-1"), "89", "00:00:6f:7f", ""},
        {DISPLAY DIGITS("3, 1"), "AbC", "7c:00:77:00", "C"},
        {DISPLAY DIGITS("1-4"), "1.5", "06:08:6d:00", ""},
        {DISPLAY DIGITS("1-4") "Point=8", "1.2,3:4.", "86:db:cf:e6", ""},
        {DISPLAY DIGITS("1-4") "Point=8", "1...", "86:80:80:00", ""},
        {"[Display]\nGrids=1\nSegmentsPerGrid=14\n" DIGITS("1:1, 1:8"), "81", "7f:03", ""},
        {"7-segment", "12:34", "06:00:5b:01:4f:00:66:00", ""},
        {"14-segment", "Hi*:", "f6:00:09:12:c0:bf:00:00:00:00:00:00:00:00:00:00:00:00", ""},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TdadLayout) layout = parse(cases[i][0]);
        TdadSegments segments = {0};
        g_autofree char *hex = NULL;

        tdad_layout_draw(layout, "8.8.8.8.8.8.8.8.", &segments);
        g_assert_cmpstr(tdad_layout_draw(layout, cases[i][1], &segments), ==, cases[i][3]);
        hex = tdad_text_format_hex(segments.bytes, layout->size);
        g_assert_cmpstr(hex, ==, cases[i][2]);
    }
}

static void test_joined_segments(void)
{
    g_autoptr(TdadLayout) layout =
        parse("[Display]\nGrids=1\nSegmentsPerGrid=13\n[Characters]\nFont=14-segment\nPositions=1\n"
              "A=1\nB=2\nC=3\nD=4\nE=5\nF=6\nG1=7\nG2=7\nH=8\nJ=9\nK=10\nL=11\nM=12\nN=13\n");
    TdadSegments segments = {0};

    tdad_layout_draw(layout, "F", &segments);
    g_assert_cmphex(segments.bytes[0], ==, 0x71);
}

static void test_fonts(void)
{
    static const char distinct[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const uint16_t beyond_seven = (1U << TDAD_SEGMENT_POINT) - (1U << TDAD_SEGMENT_G2);

    for (int code = '!'; code <= '~'; code++) {
        const char character = (char)code;

        g_assert_cmphex(tdad_font_glyph(TDAD_FONT_14_SEGMENT, character), !=, 0);
        g_assert_cmphex(tdad_font_glyph(TDAD_FONT_7_SEGMENT, character), !=, 0);
        g_assert_cmphex(tdad_font_glyph(TDAD_FONT_7_SEGMENT, character) & beyond_seven, ==, 0);
    }
    for (const char *a = distinct; *a; a++) {
        for (const char *b = a + 1; *b; b++)
            g_assert_cmphex(tdad_font_glyph(TDAD_FONT_14_SEGMENT, *a), !=,
                            tdad_font_glyph(TDAD_FONT_14_SEGMENT, *b));
    }
    g_assert_cmphex(tdad_font_glyph(TDAD_FONT_7_SEGMENT, '\xe9'), ==,
                    tdad_font_glyph(TDAD_FONT_7_SEGMENT, '?'));
}

static void test_transliteration(void)
{
    g_autofree char *text = tdad_font_transliterate("Bjo\xcc\x88rk\tStraße – 東\n");

    g_assert_cmpstr(text, ==, "Bjork Strasse - ?");
}

static void test_indicators(void)
{
    g_autoptr(TdadLayout) layout = parse(DISPLAY "[Indicators]\nHard-Disk=1:1, 4:8\nplay=1:2");
    const TdadIndicator *disk = tdad_layout_find_indicator(layout, "hard_disk");
    TdadSegments segments = {{0x03}};

    g_assert_false(tdad_indicator_is_lit(disk, &segments));
    tdad_indicator_draw(disk, true, &segments);
    g_assert_cmpmem(segments.bytes, 4, "\x03\0\0\x80", 4);
    g_assert_true(tdad_indicator_is_lit(disk, &segments));
    tdad_indicator_draw(disk, false, &segments);
    g_assert_cmpmem(segments.bytes, 4, "\x02\0\0\0", 4);
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"# nothing\n", "l: the layout is empty*"},
        {"[Indicators]\n", "l:1:*one [Display] group, which comes first"},
        {DISPLAY "[Display]\n", "l:4:*one [Display] group*"},
        {DISPLAY "[Symbols]\n", "l:4:*only [Characters] and [Indicators]"},
        {"[Display]\nGrids=4\n", "l:1:*SegmentsPerGrid*this is needed*"},
        {"[Display]\nGrids=22\nSegmentsPerGrid=1", "l:2: Grids=22:*21*"},
        {"[Display]\nGrids=1\nSegmentsPerGrid=256", "l:3: SegmentsPerGrid=256:*255*"},
        {DISPLAY "MuxMode=4", "l:4: MuxMode=4:*3*"},
        {DISPLAY "BlankingActive=up", "l:4: BlankingActive=up:*high*"},
        {DISPLAY "MuxMod=1", "l:4:*MuxMod*MuxMode*"},
        {DISPLAY "[Characters]\nPositions=1\n", "l:4:*Font*7-segment or 14-segment"},
        {DISPLAY "[Characters]\n" SEVEN, "l:4:*Positions*this is needed*"},
        {DISPLAY "[Characters]\nPositions=1\nFont=7-segment\nA=1\n", "l:4:*B*this is needed*"},
        {DISPLAY DIGITS("1-5"), "l:5: Positions=1-5: there is no segment 1 in grid 5*"},
        {DISPLAY DIGITS("1:3"), "l:5: Positions=1:3: there is no segment 9 in grid 1*"},
        {DISPLAY DIGITS("0-3"), "l:5: Positions=0-3: write grids from left to right*"},
        {DISPLAY DIGITS("1:1:1"), "l:5:*write grids from left to right*"},
        {DISPLAY DIGITS("1, 1"), "l:5:*segment 1 of grid 1 already belongs to another*"},
        {DISPLAY DIGITS("1") "[Indicators]\nplay=1:7", "l:15: play=1:7:*already belongs*"},
        {DISPLAY "[Indicators]\nplay=3", "l:5: play=3: write GRID:SEGMENT*"},
        {DISPLAY "[Indicators]\nplay=", "l:5: play*write GRID:SEGMENT*"},
        {DISPLAY "[Indicators]\na/b=1:1", "l:5:*needs a name of its own*"},
        {DISPLAY "[Indicators]\na=1:1\n[Indicators]\nA=1:2", "l:7:*needs a name of its own*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(tdad_layout_parse(cases[i][0], "l", &error));
        test_assert_match(error->message, cases[i][1]);
    }
}

static void test_unknown_name(void)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(tdad_layout_load_named("16-segment", &error));
    g_assert_nonnull(strstr(error->message, "14-segment, 7-segment, leds"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/layout/text-becomes-the-right-bytes", test_drawing);
    g_test_add_func("/layout/two-segments-can-share-a-bit", test_joined_segments);
    g_test_add_func("/layout/indicator-touches-only-its-own-bits", test_indicators);
    g_test_add_func("/layout/refusal-names-line-and-cause", test_refusals);
    g_test_add_func("/layout/unknown-name-lists-the-built-in-ones", test_unknown_name);
    g_test_add_func("/font/covers-ascii-and-tells-letters-from-digits", test_fonts);
    g_test_add_func("/font/other-letters-are-transliterated", test_transliteration);
    return g_test_run();
}
