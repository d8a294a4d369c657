/* A layout describes how a display is wired: which bit of the segment bytes lights what. */
#pragma once

#include "chip/frame.h"
#include "display/font.h"

enum {
    TDAD_SEGMENT_MEMORY_MAX = TDAD_SEGMENT_OFFSET_MAX + 1,
    TDAD_NO_BIT = -1,
};

/* The segment bytes of all grids, one grid after another. Bit N is bit N % 8 of byte N / 8. */
typedef struct {
    uint8_t bytes[TDAD_SEGMENT_MEMORY_MAX];
} TdadSegments;

/* A position is the group of segments that shows one character. */
typedef struct {
    TdadFont font;
    /* The bit of each segment; TDAD_NO_BIT if the position lacks it. */
    int16_t bits[TDAD_SEGMENT_COUNT];
} TdadPosition;

typedef struct {
    char *name;
    TdadSegments mask;
} TdadIndicator;

/* A layout is not modified once it has been loaded. */
typedef struct {
    char *origin;
    char *source; /* the file's text */
    TdadVfdGeometry geometry;
    size_t size;        /* how many bytes of a TdadSegments the display has */
    GArray *positions;  /* TdadPosition, from left to right */
    GArray *indicators; /* TdadIndicator */
} TdadLayout;

/* Returns an empty layout for the parser to fill. */
TdadLayout *tdad_layout_new(const char *origin, const char *source);
TdadLayout *tdad_layout_ref(TdadLayout *layout);
void tdad_layout_unref(TdadLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadLayout, tdad_layout_unref)

/* Returns the indicator with that name, or NULL. */
const TdadIndicator *tdad_layout_find_indicator(const TdadLayout *layout, const char *name);

/*
 * Draws as much of the ASCII `text` as fits, blanks the positions after it, and returns the rest.
 * A full stop, comma or colon is drawn in the previous character's position if that position has a
 * segment for the mark.
 */
const char *tdad_layout_draw(const TdadLayout *layout, const char *text, TdadSegments *segments);

/* Returns true if any of these bytes holds a segment of a character position. */
bool tdad_layout_has_text_in(const TdadLayout *layout, size_t offset, size_t length);

/* Returns the lit segments of a position, in the same form as tdad_font_glyph(). */
uint16_t tdad_position_read(const TdadPosition *position, const TdadSegments *segments);

/* Returns true if all of the indicator's bits are set. */
bool tdad_indicator_is_lit(const TdadIndicator *indicator, const TdadSegments *segments);
void tdad_indicator_draw(const TdadIndicator *indicator, bool lit, TdadSegments *segments);

/* These get and set one bit. TDAD_NO_BIT reads as false, and setting it does nothing. */
bool tdad_segments_get(const TdadSegments *segments, int bit);
void tdad_segments_light(TdadSegments *segments, int bit, bool lit);
