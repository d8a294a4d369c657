/* Fuzz targets for an EDID read from a display, and for an EDID in a file or a hex dump. */
#include "support/edid.h"

#include "base/text.h"
#include "port/edid-file.h"
#include "target.h"

static void check_same(const TdadEdid *a, const TdadEdid *b)
{
    g_assert_cmphex(a->address, ==, b->address);
    g_assert_cmphex(a->display, ==, b->display);
    g_assert_cmpstr(a->name, ==, b->name);
}

static bool parse(const uint8_t *bytes, size_t length)
{
    /* The copy has the exact size, so that ASan catches a read past its end. */
    g_autofree uint8_t *copy = g_memdup2(bytes, length);
    g_autoptr(GError) error = NULL;
    TdadEdid edid;
    TdadEdid start;
    const bool accepted = tdad_edid_parse(&edid, copy, length, &error);
    const bool start_accepted = tdad_edid_parse_start(&start, copy, length, NULL);

    g_assert_cmpuint(tdad_edid_full_length(copy, length), <=, TDAD_EDID_MAX);
    if (!fuzz_check_outcome(accepted, error))
        return false;
    g_assert_cmpuint(tdad_edid_required_length(copy, length), <=, length);
    g_assert_true(start_accepted);
    check_same(&start, &edid);
    fuzz_check_text(edid.name);
    return true;
}

bool fuzz_edid(const uint8_t *data, size_t size)
{
    g_autoptr(GByteArray) sealed = g_byte_array_append(g_byte_array_new(), data, (guint)size);

    /* Correct the checksums, because otherwise the parser would reject nearly every mutation. */
    test_edid_seal(sealed);
    parse(sealed->data, sealed->len);
    return parse(data, size);
}

static void check_decodes_to(const void *contents, size_t length, GBytes *bytes,
                             const TdadEdid *edid)
{
    TdadEdid edid_again;
    g_autoptr(GBytes) again = tdad_edid_file_decode(contents, length, "input", &edid_again, NULL);

    g_assert_true(again && g_bytes_equal(again, bytes));
    check_same(&edid_again, edid);
}

bool fuzz_edid_dump(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    TdadEdid edid;
    g_autoptr(GBytes) bytes = tdad_edid_file_decode(data, size, "input", &edid, &error);

    if (!fuzz_check_outcome(bytes, error))
        return false;

    const uint8_t *binary = g_bytes_get_data(bytes, &size);
    g_autofree char *hex = tdad_text_format_hex(binary, size);

    check_decodes_to(binary, size, bytes, &edid);
    check_decodes_to(hex, strlen(hex), bytes, &edid);
    return true;
}
