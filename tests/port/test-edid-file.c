/* Tests EDID files in the formats that programs print and people paste. */
#include <string.h>

#include "base/error.h"
#include "port/edid-file.h"
#include "support/edid.h"
#include "support/match.h"

typedef enum {
    NO_OFFSET,
    HEX_OFFSET,
    OCTAL_OFFSET,
} Offset;

typedef struct {
    const char *name;
    const char *top;
    const char *lead; /* printed on each row, after any offset */
    const char *gap;  /* printed between groups of bytes */
    const char *tail; /* printed at the end of each row */
    const char *bottom;
    size_t width;
    size_t group;
    Offset offset;
    bool swapped;
    bool stars;
} Form;

static const Form forms[] = {
    {"one-word", "", "", "", "", "", 512, 512},
    {"plain", "", "", " ", "", "", 16, 1},
    {"xxd-p", "", "", "", "", "", 30, 30},
    {"byte-per-line", "", "", "", "", "", 1, 1},
    {"colons", "EDID: ", "", ":", "", "", 16, 1},
    {"c-array", "uint8_t edid[] = {\n", "  0x", ", 0x", ",", "};\nint len = 512;\n", 12, 1},
    {"registry", "\"EDID\"=hex:", "  ", ",", ",\\\r", "", 25, 1},
    {"edid-decode", "edid-decode (hex):\n\n", "", " ", "", "\n-----\nBlock 0\n  aa bb\n", 16, 1},
    {"xrandr", "HDMI-1 connected 1920x1080+0+0 (0x46)\n\tEDID: \n", "\t\t", "", "",
     "\tmax bpc: 12\n", 16, 16},
    {"xorg-log", "", "[    12.345] (II) modeset(0): \t", "", "", "[ 12.4] (II) done\n", 16, 16},
    {"xxd", "", ": ", " ", "  abcdef0123456789", "", 16, 2, HEX_OFFSET},
    {"hexdump-C", "", "  ", " ", "  |..* cafe 00....|", "00000200\n", 16, 1, HEX_OFFSET, false,
     true},
    {"hexdump", "", " ", " ", "", "0000200\n", 16, 2, HEX_OFFSET, true, true},
    {"od", "", " ", " ", "", "0001000\n", 16, 1, OCTAL_OFFSET, false, true},
    {"i2cdump", "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef\n", ": ",
     " ", "    ........?t?.?...", "", 16, 1, HEX_OFFSET},
    {"coloured", "", "\x1b[0m: \x1b[1;32m", "\x1b[0m \x1b[1;31m", "\x1b[0m", "", 16, 2, HEX_OFFSET},
    {"web-page", "Ma t\xe9l\xe9:\n", "", "\xc2\xa0", "", "", 16, 1},
};

static void print_row(GString *text, const Form *form, const GByteArray *edid, size_t at)
{
    if (form->offset != NO_OFFSET)
        g_string_append_printf(text, form->offset == HEX_OFFSET ? "%08zx" : "%07zo", at);
    g_string_append(text, form->lead);
    for (size_t i = 0; i < form->width && at + i < edid->len; i++)
        g_string_append_printf(text, "%s%02x", i > 0 && i % form->group == 0 ? form->gap : "",
                               edid->data[(at + i) ^ form->swapped]);
    /* The text column can look like hex in any row but that of the header. */
    if (at == 0 && form->offset != NO_OFFSET && *form->tail)
        g_string_append(text, "  ........");
    g_string_append_printf(text, "%s\n", form->tail);
}

static GString *dump(const Form *form, const GByteArray *edid)
{
    GString *text = g_string_new(form->top);

    for (size_t at = 0; at < edid->len; at += form->width) {
        const uint8_t *row = edid->data + at;

        if (!form->stars || at == 0 || memcmp(row, row - form->width, form->width) != 0)
            print_row(text, form, edid, at);
        else if (!g_str_has_suffix(text->str, "*\n"))
            g_string_append(text, "*\n");
    }
    return g_string_append(text, form->bottom);
}

static void assert_reads(const void *contents, size_t length, const GByteArray *expected)
{
    g_autoptr(GError) error = NULL;
    TdadEdid edid;
    g_autoptr(GBytes) bytes = tdad_edid_file_decode(contents, length, "tv", &edid, &error);

    g_assert_no_error(error);
    g_assert_cmpmem(g_bytes_get_data(bytes, NULL), (int)g_bytes_get_size(bytes), expected->data,
                    expected->len);
}

static void assert_refused(const void *contents, size_t length, const char *pattern)
{
    g_autoptr(GError) error = NULL;
    TdadEdid edid;

    g_assert_null(tdad_edid_file_decode(contents, length, "tv", &edid, &error));
    test_assert_match(error->message, pattern);
}

static void test_form(gconstpointer form)
{
    g_autoptr(GByteArray) edid = test_edid_new(0x3100, 4);
    g_autoptr(GString) text = dump(form, edid);
    g_autofree char *upper = g_ascii_strup(text->str, -1);

    assert_reads(text->str, text->len, edid);
    assert_reads(upper, text->len, edid);

    g_byte_array_set_size(edid, 384);

    g_autoptr(GString) cut = dump(form, edid);

    assert_refused(cut->str, cut->len, "tv: the EDID is *");
}

static void test_utf16(void)
{
    g_autoptr(GByteArray) edid = test_edid_new(0x3100, 2);
    g_autoptr(GString) text = g_string_prepend(dump(&forms[1], edid), "\xef\xbb\xbf");
    gsize length = 0;
    g_autofree char *wide = g_convert(text->str, -1, "UTF-16LE", "UTF-8", NULL, &length, NULL);

    assert_reads(wide, length, edid);
}

static void test_stray_nul(void)
{
    g_autoptr(GByteArray) edid = test_edid_new(0x3100, 2);
    g_autoptr(GString) text = g_string_insert_c(dump(&forms[1], edid), 100, '\0');

    assert_reads(text->str, text->len, edid);
}

static void test_typo(void)
{
    g_autoptr(GByteArray) edid = test_edid_new(0x3100, 2);
    g_autoptr(GString) text = dump(&forms[1], edid);

    text->str[2 * 48] = 'O';
    assert_refused(text->str, text->len, "tv: *line 3 is not hex*");
    text->str[2 * 48] = '1';
    assert_refused(text->str, text->len, "tv: *checksum of block 0*");
}

static void test_several(void)
{
    g_autoptr(GByteArray) one = test_edid_new(0x1000, 2);
    g_autoptr(GByteArray) two = test_edid_new(0x2000, 2);
    g_autoptr(GString) text = dump(&forms[1], one);
    g_autoptr(GString) same = dump(&forms[2], one);
    g_autoptr(GString) other = dump(&forms[1], two);

    g_string_append(text, same->str);
    assert_reads(text->str, text->len, one);
    g_string_prepend(text, other->str);
    assert_refused(text->str, text->len, "tv: there are different EDIDs at lines 1 and 17*");
    g_byte_array_append(one, two->data, two->len);
    assert_refused(one->data, one->len, "tv: there are different EDIDs at bytes 0 and 256*");
}

static void test_padding(void)
{
    g_autoptr(GByteArray) edid = test_edid_new(0x1000, 2);
    uint8_t padded[1024];

    memset(padded, 0xff, sizeof padded);
    memcpy(padded, edid->data, edid->len);
    assert_reads(padded, sizeof padded, edid);
    memcpy(padded + edid->len, edid->data, edid->len);
    assert_reads(padded, sizeof padded, edid);
}

static void test_other_files(void)
{
    g_autofree uint8_t *zeros = g_malloc0(TDAD_EDID_FILE_MAX + 1);

    assert_refused("", 0, "tv: it is empty*");
    assert_refused("Hello\n", 6, "tv: this is neither an EDID nor a hex dump*");
    assert_refused("\x89PNG\r\n\x1a\n\0\0\0\r", 12, "tv: this is not an EDID*");
    assert_refused(zeros, 256, "tv: this is not an EDID*");
    assert_refused(zeros, TDAD_EDID_FILE_MAX + 1, "tv: it is larger than 1 MiB*");
}

static void test_mangled(void)
{
    static const char noise[] = "0f9x*: \n|";
    g_autoptr(GRand) random = g_rand_new_with_seed(50);
    g_autoptr(GByteArray) edid = test_edid_new(0x3100, 2);

    for (size_t round = 0; round < 680; round++) {
        g_autoptr(GString) text = dump(&forms[round % G_N_ELEMENTS(forms)], edid);
        TdadEdid parsed;

        text->str[g_rand_int_range(random, 0, (gint32)text->len)] =
            noise[g_rand_int_range(random, 0, sizeof noise - 1)];

        g_autoptr(GBytes) bytes =
            tdad_edid_file_decode((const uint8_t *)text->str, text->len, "tv", &parsed, NULL);

        g_assert_true(!bytes || parsed.address == 0x3100 || parsed.warning);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autofree char *path = g_strconcat("/edid-file/dump-is-read/", forms[i].name, NULL);

        g_test_add_data_func(path, &forms[i], test_form);
    }
    g_test_add_func("/edid-file/utf-16-is-read", test_utf16);
    g_test_add_func("/edid-file/stray-nul-is-ignored", test_stray_nul);
    g_test_add_func("/edid-file/typo-is-located", test_typo);
    g_test_add_func("/edid-file/different-edids-are-not-chosen-between", test_several);
    g_test_add_func("/edid-file/padding-is-ignored", test_padding);
    g_test_add_func("/edid-file/other-files-are-named-as-such", test_other_files);
    g_test_add_func("/edid-file/mangled-dump-never-gives-another-address", test_mangled);
    return g_test_run();
}
