/* How a display is wired: which bit of the chip's segment bytes lights what. */
#pragma once

#include "chip/frame.h"
#include "display/font.h"

enum {
    TDAD_SEGMENT_MEMORY_MAX = TDAD_SEGMENT_OFFSET_MAX + 1,
    TDAD_NO_BIT = -1,
};

/* The segment bytes of each grid in turn. Bit N of it is bit N % 8 of byte N / 8. */
typedef struct {
    uint8_t bytes[TDAD_SEGMENT_MEMORY_MAX];
} TdadSegments;

/* The place of one character. */
typedef struct {
    TdadFont font;
    int16_t bits[TDAD_SEGMENT_COUNT]; /* TDAD_NO_BIT for a segment that it lacks */
} TdadPosition;

typedef struct {
    char *name;
    TdadSegments mask;
} TdadIndicator;

/* Never changed once it has been read. */
typedef struct {
    char *origin;
    char *source; /* the file's text */
    TdadVfdGeometry geometry;
    size_t size;        /* how many bytes of a TdadSegments the display has */
    GArray *positions;  /* TdadPosition, from left to right */
    GArray *indicators; /* TdadIndicator */
} TdadLayout;

/* An empty one, for the reader to fill. */
TdadLayout *tdad_layout_new(const char *origin, const char *source);
TdadLayout *tdad_layout_ref(TdadLayout *layout);
void tdad_layout_unref(TdadLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadLayout, tdad_layout_unref)

/* NULL if there is none of that name. */
const TdadIndicator *tdad_layout_find_indicator(const TdadLayout *layout, const char *name);

/*
 * Draws as much of the ASCII `text` as fits, blanks the positions after it, and returns the rest.
 * A full stop, comma or colon shares the position before it where that has a segment for it.
 */
const char *tdad_layout_draw(const TdadLayout *layout, const char *text, TdadSegments *segments);

/* Whether any character is drawn with a bit of these bytes. */
bool tdad_layout_has_text_in(const TdadLayout *layout, size_t offset, size_t length);

/* The segments of a position that are lit, as tdad_font_glyph() gives them. */
uint16_t tdad_position_read(const TdadPosition *position, const TdadSegments *segments);

/* An indicator is lit when all of its bits are. */
bool tdad_indicator_is_lit(const TdadIndicator *indicator, const TdadSegments *segments);
void tdad_indicator_draw(const TdadIndicator *indicator, bool lit, TdadSegments *segments);

bool tdad_segments_get(const TdadSegments *segments, int bit);
void tdad_segments_light(TdadSegments *segments, int bit, bool lit);
