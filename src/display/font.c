/* The glyph tables of the 7-segment and 14-segment fonts. */
#include "display/font.h"

#include <glib.h>

enum {
    ASCII_COUNT = 128
};

/* The character that stands for each TdadSegment in the tables below. */
static const char letters[] = "ABCDEF12HJKLMN.:";

/* A lower-case letter that is not listed is drawn like its capital. */
/* clang-format off */
static const char *const seven[ASCII_COUNT] = {
    [' '] = "",           ['!'] = "B.",         ['"'] = "BF",         ['#'] = "BCEF1",
    ['$'] = "ACDF1",      ['%'] = "BE1",        ['&'] = "ABDEF1",     ['\''] = "F",
    ['('] = "ADEF",       [')'] = "ABCD",       ['*'] = "ABF1",       ['+'] = "EF1",
    [','] = "C",          ['-'] = "1",          ['.'] = "D",          ['/'] = "BE1",
    ['0'] = "ABCDEF",     ['1'] = "BC",         ['2'] = "ABDE1",      ['3'] = "ABCD1",
    ['4'] = "BCF1",       ['5'] = "ACDF1",      ['6'] = "ACDEF1",     ['7'] = "ABC",
    ['8'] = "ABCDEF1",    ['9'] = "ABCDF1",     [':'] = "AD",         [';'] = "ACD",
    ['<'] = "DE1",        ['='] = "D1",         ['>'] = "CD1",        ['?'] = "ABE1",
    ['@'] = "ABCDE1",     ['A'] = "ABCEF1",     ['B'] = "CDEF1",      ['C'] = "ADEF",
    ['D'] = "BCDE1",      ['E'] = "ADEF1",      ['F'] = "AEF1",       ['G'] = "ACDEF",
    ['H'] = "BCEF1",      ['I'] = "EF",         ['J'] = "BCDE",       ['K'] = "ACEF1",
    ['L'] = "DEF",        ['M'] = "ACE1",       ['N'] = "ABCEF",      ['O'] = "ABCDEF",
    ['P'] = "ABEF1",      ['Q'] = "ABCF1",      ['R'] = "E1",         ['S'] = "ACDF1",
    ['T'] = "DEF1",       ['U'] = "BCDEF",      ['V'] = "BCDF",       ['W'] = "BDF1",
    ['X'] = "AD1",        ['Y'] = "BCDF1",      ['Z'] = "ABDE",       ['['] = "ADEF",
    ['\\'] = "CF1",       [']'] = "ABCD",       ['^'] = "ABF",        ['_'] = "D",
    ['`'] = "B",          ['c'] = "DE1",        ['h'] = "CEF1",       ['i'] = "E",
    ['n'] = "CE1",        ['o'] = "CDE1",       ['u'] = "CDE",        ['{'] = "BC1",
    ['|'] = "EF",         ['}'] = "EF1",        ['~'] = "A",
};

static const char *const fourteen[ASCII_COUNT] = {
    [' '] = "",           ['!'] = "J.",         ['"'] = "FJ",         ['#'] = "BCD12JM",
    ['$'] = "ACDF12JM",   ['%'] = "CFKL",       ['&'] = "ADE1HKN",    ['\''] = "J",
    ['('] = "KN",         [')'] = "HL",         ['*'] = "12HJKLMN",   ['+'] = "12JM",
    [','] = "L",          ['-'] = "12",         ['.'] = "M",          ['/'] = "KL",
    ['0'] = "ABCDEFKL",   ['1'] = "BCK",        ['2'] = "ABDE12",     ['3'] = "ABCD2",
    ['4'] = "BCF12",      ['5'] = "ACDF12",     ['6'] = "ACDEF12",    ['7'] = "ABC",
    ['8'] = "ABCDEF12",   ['9'] = "ABCDF12",    [':'] = "JM",         [';'] = "JL",
    ['<'] = "KN",         ['='] = "D12",        ['>'] = "HL",         ['?'] = "AB2M",
    ['@'] = "ABDEF2J",    ['A'] = "ABCEF12",    ['B'] = "ABCD2JM",    ['C'] = "ADEF",
    ['D'] = "ABCDJM",     ['E'] = "ADEF1",      ['F'] = "AEF1",       ['G'] = "ACDEF2",
    ['H'] = "BCEF12",     ['I'] = "ADJM",       ['J'] = "BCDE",       ['K'] = "EF1KN",
    ['L'] = "DEF",        ['M'] = "BCEFHK",     ['N'] = "BCEFHN",     ['O'] = "ABCDEF",
    ['P'] = "ABEF12",     ['Q'] = "ABCDEFN",    ['R'] = "ABEF12N",    ['S'] = "ACD2H",
    ['T'] = "AJM",        ['U'] = "BCDEF",      ['V'] = "EFKL",       ['W'] = "BCEFLN",
    ['X'] = "HKLN",       ['Y'] = "HKM",        ['Z'] = "ADKL",       ['['] = "ADEF",
    ['\\'] = "HN",        [']'] = "ABCD",       ['^'] = "LN",         ['_'] = "D",
    ['`'] = "H",          ['{'] = "AD1HL",      ['|'] = "JM",         ['}'] = "AD2KN",
    ['~'] = "A",
};
/* clang-format on */

uint16_t tdad_font_glyph(TdadFont font, char character)
{
    const char *const *table = font == TDAD_FONT_7_SEGMENT ? seven : fourteen;
    const unsigned char index = g_ascii_isprint(character) ? (unsigned char)character : '?';
    const char *shape =
        table[index] ? table[index] : table[(unsigned char)g_ascii_toupper(character)];
    uint16_t glyph = 0;

    for (; *shape; shape++)
        glyph |= (uint16_t)(1U << (strchr(letters, *shape) - letters));
    return glyph;
}

char *tdad_font_transliterate(const char *text)
{
    g_autofree char *composed = g_utf8_normalize(text, -1, G_NORMALIZE_NFC);

    return g_strchomp(g_strdelimit(g_str_to_ascii(composed, "C"), "\t\n\r", ' '));
}
