/* Parses a layout file, and checks that it fits the chip and uses no segment twice. */
#include "display/layout-file.h"

#include "base/error.h"
#include "base/keyfile.h"
#include "base/resource.h"
#include "base/text.h"

#define SUFFIX ".layout"

enum {
    FILE_SIZE_MAX = 64 * 1024,
    INDICATOR_NAME_MAX = 32,
};

/*
 * Table 33 of the TDA9951 data sheet: the most segments for each number of grids. Table 34 stops at
 * 20 grids; whether there can be 21 is left to the chip.
 */
static const uint8_t segment_limits[] = {255, 248, 157, 121, 95, 74, 73, 54, 53, 40, 39,
                                         28,  27,  26,  17,  16, 15, 14, 13, 12, 7};

/* The name of each TdadSegment in a layout file. */
static const char *const segment_keys[] = {"A", "B", "C", "D", "E", "F", "G1",    "G2",
                                           "H", "J", "K", "L", "M", "N", "Point", "Colon"};

typedef struct {
    TdadLayout *layout;
    TdadSegments used;
    TdadSection *section; /* the group that is being read */
    GError **error;
} Reader;

/* A grid and a segment in it. Both count from 1, as in the data sheet. */
typedef struct {
    int32_t grid;
    int32_t segment;
} Place;

static bool read_required(Reader *reader, const char *key, int32_t max, int32_t *value)
{
    *value = 0;
    return tdad_section_get_int(reader->section, key, 1, max, value, reader->error) &&
           (*value > 0 || tdad_section_fail(reader->section, key, reader->error,
                                            "this is needed: a number from 1 to %d", max));
}

static bool read_display(Reader *reader)
{
    static const char *const levels[] = {"low", "high", NULL};
    int32_t grids;
    int32_t segments;
    int32_t mux_mode = 0;
    int32_t blanking = 1;

    if (!read_required(reader, "Grids", G_N_ELEMENTS(segment_limits), &grids) ||
        !read_required(reader, "SegmentsPerGrid", UINT8_MAX, &segments) ||
        !tdad_section_get_int(reader->section, "MuxMode", 0, 3, &mux_mode, reader->error) ||
        !tdad_section_get_choice(reader->section, "BlankingActive", levels, &blanking,
                                 reader->error))
        return false;
    if (segments > segment_limits[grids - 1])
        return tdad_section_fail(reader->section, "SegmentsPerGrid", reader->error,
                                 "with %d grids the chip can refresh %d segments at most", grids,
                                 segment_limits[grids - 1]);
    reader->layout->geometry =
        (TdadVfdGeometry){(uint8_t)grids, (uint8_t)segments, (uint8_t)mux_mode, (uint8_t)blanking};
    reader->layout->size = (size_t)grids * ((segments + 7) / 8);
    return true;
}

/* Parses one number, or two with `separator` between them. With one, *second is not changed. */
static bool parse_pair(const char *text, const char *separator, int32_t *first, int32_t *second)
{
    g_auto(GStrv) halves = g_strsplit(text, separator, 2);
    int32_t *numbers[] = {first, second};

    for (size_t i = 0; i < G_N_ELEMENTS(numbers) && halves[i]; i++) {
        int64_t number;

        if (!tdad_text_parse_number(g_strstrip(halves[i]), &number, NULL) || number < 1 ||
            number > UINT16_MAX)
            return false;
        *numbers[i] = (int32_t)number;
    }
    return halves[0] != NULL;
}

/*
 * Sets the bit for `place` in `mask`. Fails if the display has no such segment, or if an earlier
 * character or indicator uses it.
 */
static bool claim(Reader *reader, const char *key, Place place, TdadSegments *mask, int16_t *bit)
{
    const TdadVfdGeometry *geometry = &reader->layout->geometry;
    const int32_t stride = (int32_t)(reader->layout->size / geometry->grids) * 8;

    if (place.grid > geometry->grids || place.segment > geometry->segments_per_grid)
        return tdad_section_fail(reader->section, key, reader->error,
                                 "there is no segment %d in grid %d; [Display] has %u grids of %u",
                                 place.segment, place.grid, geometry->grids,
                                 geometry->segments_per_grid);
    *bit = (int16_t)((place.grid - 1) * stride + place.segment - 1);
    if (tdad_segments_get(&reader->used, *bit))
        return tdad_section_fail(reader->section, key, reader->error,
                                 "segment %d of grid %d already belongs to another character or "
                                 "indicator",
                                 place.segment, place.grid);
    tdad_segments_light(mask, *bit, true);
    return true;
}

static void mark_used(Reader *reader, const TdadSegments *mask)
{
    for (size_t i = 0; i < sizeof mask->bytes; i++)
        reader->used.bytes[i] |= mask->bytes[i];
}

static const char *segment_key(TdadFont font, TdadSegment segment)
{
    if (font == TDAD_FONT_14_SEGMENT || segment < TDAD_SEGMENT_G1 || segment > TDAD_SEGMENT_N)
        return segment_keys[segment];
    return segment == TDAD_SEGMENT_G1 ? "G" : NULL;
}

/*
 * Adds a character position at `start`. For each TdadSegment, `shape` holds its number within the
 * position, or 0 if the position lacks it.
 */
static bool add_position(Reader *reader, TdadFont font, const int32_t *shape, Place start)
{
    TdadPosition position = {.font = font};
    TdadSegments mask = {0};

    for (TdadSegment segment = 0; segment < TDAD_SEGMENT_COUNT; segment++) {
        const Place place = {start.grid, start.segment + shape[segment] - 1};

        position.bits[segment] = TDAD_NO_BIT;
        if (shape[segment] > 0 &&
            !claim(reader, "Positions", place, &mask, &position.bits[segment]))
            return false;
    }
    mark_used(reader, &mask);
    g_array_append_val(reader->layout->positions, position);
    return true;
}

/*
 * Adds the positions of one list item: "3", "1-8" or "8-1", optionally followed by ":9" to give the
 * segment at which the character starts.
 */
static bool add_positions(Reader *reader, TdadFont font, const int32_t *shape, const char *item)
{
    g_auto(GStrv) halves = g_strsplit(item, ":", 2);
    Place start = {.segment = 1};
    int32_t last = 0;
    int32_t surplus = 0;

    if (!halves[0] || !parse_pair(halves[0], "-", &start.grid, &last) ||
        (halves[1] && !parse_pair(halves[1], ":", &start.segment, &surplus)) || surplus)
        return tdad_section_fail(reader->section, "Positions", reader->error,
                                 "write grids from left to right, as in 1, 2, 3 or 8-1; add :9 to "
                                 "one whose character starts at segment 9");
    while (add_position(reader, font, shape, start)) {
        if (last == 0 || start.grid == last)
            return true;
        start.grid += start.grid < last ? 1 : -1;
    }
    return false;
}

static bool read_characters(Reader *reader)
{
    static const char *const fonts[] = {"7-segment", "14-segment", NULL};
    TdadSection *section = reader->section;
    const int32_t max = reader->layout->geometry.segments_per_grid;
    g_auto(GStrv) items = tdad_section_get_list(section, "Positions");
    int32_t shape[TDAD_SEGMENT_COUNT] = {0};
    int32_t font = -1;

    if (!tdad_section_get_choice(section, "Font", fonts, &font, reader->error))
        return false;
    if (font < 0)
        return tdad_section_fail(section, "Font", reader->error,
                                 "this is needed: 7-segment or 14-segment");
    if (!items || !*items)
        return tdad_section_fail(section, "Positions", reader->error,
                                 "this is needed: the grids from left to right, as in 1-8");
    for (TdadSegment segment = 0; segment < TDAD_SEGMENT_COUNT; segment++) {
        const char *key = segment_key(font, segment);

        if (segment >= TDAD_SEGMENT_POINT
                ? !tdad_section_get_int(section, key, 1, max, &shape[segment], reader->error)
                : key && !read_required(reader, key, max, &shape[segment]))
            return false;
    }
    for (char **item = items; *item; item++) {
        if (!add_positions(reader, font, shape, *item))
            return false;
    }
    return true;
}

static bool is_indicator_name(const char *name)
{
    const size_t length = strspn(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_");

    return length > 0 && length <= INDICATOR_NAME_MAX && !name[length];
}

static bool read_indicator(Reader *reader, const char *name)
{
    g_auto(GStrv) items = tdad_section_get_list(reader->section, name);
    TdadIndicator indicator = {0};

    if (!is_indicator_name(name) || tdad_layout_find_indicator(reader->layout, name))
        return tdad_section_fail(reader->section, name, reader->error,
                                 "an indicator needs a name of its own, of at most %d letters, "
                                 "digits, hyphens and underscores",
                                 INDICATOR_NAME_MAX);
    for (char **item = items; item == items || *item; item++) {
        Place place = {0};
        int16_t bit;

        if (!*item || !parse_pair(*item, ":", &place.grid, &place.segment) || !place.segment)
            return tdad_section_fail(reader->section, name, reader->error,
                                     "write GRID:SEGMENT, both counted from 1, as in 9:1, 9:2");
        if (!claim(reader, name, place, &indicator.mask, &bit))
            return false;
    }
    mark_used(reader, &indicator.mask);
    indicator.name = g_strdup(name);
    g_array_append_val(reader->layout->indicators, indicator);
    return true;
}

static bool read_indicators(Reader *reader)
{
    g_autofree const char **names = tdad_section_keys(reader->section);

    for (const char **name = names; *name; name++) {
        if (!read_indicator(reader, *name))
            return false;
    }
    return true;
}

static bool read_section(Reader *reader, bool first)
{
    const char *kind = tdad_section_kind(reader->section);

    if (first != tdad_text_same_name(kind, "Display"))
        return tdad_section_fail(reader->section, NULL, reader->error,
                                 "a layout has one [Display] group, which comes first");
    if (first)
        return read_display(reader);
    if (tdad_text_same_name(kind, "Characters"))
        return read_characters(reader);
    if (tdad_text_same_name(kind, "Indicators"))
        return read_indicators(reader);
    return tdad_section_fail(reader->section, NULL, reader->error,
                             "after [Display] come only [Characters] and [Indicators]");
}

TdadLayout *tdad_layout_parse(const char *text, const char *origin, GError **error)
{
    g_autoptr(TdadKeyFile) file = tdad_key_file_parse(text, origin, error);
    g_autoptr(TdadLayout) layout = tdad_layout_new(origin, text);
    Reader reader = {.layout = layout, .error = error};
    const GPtrArray *sections;

    if (!file)
        return NULL;
    sections = tdad_key_file_sections(file);
    if (sections->len == 0) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION,
                    "%s: the layout is empty; it needs [Display] with Grids and SegmentsPerGrid",
                    origin);
        return NULL;
    }
    for (unsigned i = 0; i < sections->len; i++) {
        reader.section = g_ptr_array_index(sections, i);
        /* An unknown key is an error, because a misspelt one would leave a segment dark. */
        if (!read_section(&reader, i == 0) || !tdad_section_check_keys(reader.section, error))
            return NULL;
    }
    return g_steal_pointer(&layout);
}

TdadLayout *tdad_layout_load(const char *path, GError **error)
{
    g_autofree char *text = tdad_text_read_file(path, FILE_SIZE_MAX, error);

    return text ? tdad_layout_parse(text, path, error) : NULL;
}

TdadLayout *tdad_layout_load_named(const char *name, GError **error)
{
    g_auto(GStrv) files = tdad_resource_list("layouts");
    g_autoptr(GString) names = g_string_new(NULL);

    for (char **file = files; *file; file++) {
        g_autofree char *path = g_strconcat("layouts/", *file, NULL);

        if (!g_str_has_suffix(*file, SUFFIX))
            continue;
        (*file)[strlen(*file) - strlen(SUFFIX)] = '\0';
        if (tdad_text_same_name(*file, name))
            return tdad_layout_parse(tdad_resource_text(path), *file, error);
        g_string_append_printf(names, "%s, ", *file);
    }
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                "no such layout is built in; use %sor the path of a file", names->str);
    return NULL;
}
