/* The fonts: which segments of a 7- or 14-segment position are lit for each character. */
#pragma once

#include <stdint.h>

/*
 *  ---A---
 * |\  |  /|
 * F H J K B    A 7-segment position has A to F, and G1 as its whole middle bar.
 * |  \|/  |
 *  -G1 G2-     Colon
 * |  /|\  |
 * E L M N C
 * |/  |  \|
 *  ---D---     Point
 */
typedef enum {
    TDAD_SEGMENT_A,
    TDAD_SEGMENT_B,
    TDAD_SEGMENT_C,
    TDAD_SEGMENT_D,
    TDAD_SEGMENT_E,
    TDAD_SEGMENT_F,
    TDAD_SEGMENT_G1,
    TDAD_SEGMENT_G2,
    TDAD_SEGMENT_H,
    TDAD_SEGMENT_J,
    TDAD_SEGMENT_K,
    TDAD_SEGMENT_L,
    TDAD_SEGMENT_M,
    TDAD_SEGMENT_N,
    TDAD_SEGMENT_POINT,
    TDAD_SEGMENT_COLON,
    TDAD_SEGMENT_COUNT
} TdadSegment;

typedef enum {
    TDAD_FONT_7_SEGMENT,
    TDAD_FONT_14_SEGMENT,
} TdadFont;

/*
 * Returns the segments of a character, with bit N for TdadSegment N. A character that the font
 * lacks is drawn as '?'.
 */
uint16_t tdad_font_glyph(TdadFont font, char character);

/*
 * Converts UTF-8 text to the characters that the fonts have: "é" becomes "e", a line break becomes
 * a space, and a character with no equivalent becomes '?'.
 */
char *tdad_font_transliterate(const char *text);
