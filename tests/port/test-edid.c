/* Tests the EDID parser with EDIDs that are built here and with those of real displays. */
#include <linux/cec.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "cec/protocol/message.h"
#include "port/edid-file.h"
#include "support/edid.h"

#define HDMI (TDAD_EDID_BLOCK + TEST_EDID_HDMI_AT)

static uint16_t address_of(const GByteArray *bytes, size_t length)
{
    g_autoptr(GError) error = NULL;
    TdadEdid edid;

    tdad_edid_parse(&edid, bytes->data, length, &error);
    g_assert_no_error(error);
    return edid.address;
}

static void assert_refused(const GByteArray *bytes, size_t length, const char *words)
{
    /* The copy has the exact size, so that the sanitizer catches any read past its end. */
    g_autofree uint8_t *copy = g_memdup2(bytes->data, length);
    g_autoptr(GError) error = NULL;
    TdadEdid edid = {.address = 0x1234};

    g_assert_false(tdad_edid_parse(&edid, copy, length, &error));
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_EDID);
    if (!strstr(error->message, words))
        g_error("\"%s\" lacks \"%s\"", error->message, words);
    g_assert_cmphex(edid.address, ==, 0x1234);
}

static void test_any_block(void)
{
    static const size_t sizes[] = {2, 3, 4, 256};

    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        g_autoptr(GByteArray) bytes = test_edid_new(0x3100, sizes[i]);

        g_assert_cmphex(address_of(bytes, bytes->len), ==, 0x3100);
    }
}

static void test_no_address(void)
{
    /*
     * The cases are another kind of extension, a revision without data blocks, an empty extension,
     * and another vendor's data block.
     */
    static const size_t changes[][2] = {{128, 0x70}, {129, 2}, {130, 0}, {HDMI + 1, 0xd8}};
    g_autoptr(GByteArray) base = test_edid_new(0x1000, 1);

    g_assert_cmphex(address_of(base, base->len), ==, CEC_PHYS_ADDR_INVALID);
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autoptr(GByteArray) bytes = test_edid_new(0x1000, 2);

        bytes->data[changes[i][0]] = (uint8_t)changes[i][1];
        test_edid_seal(bytes);
        g_assert_cmphex(address_of(bytes, bytes->len), ==, CEC_PHYS_ADDR_INVALID);
    }
}

static void test_lookalike(void)
{
    g_autoptr(GByteArray) bytes = test_edid_new(0x1000, 2);

    /* The list of video modes is extended to cover the bytes of the HDMI block. */
    bytes->data[TDAD_EDID_BLOCK + 4] = 0x48;
    test_edid_seal(bytes);
    g_assert_cmphex(address_of(bytes, bytes->len), ==, CEC_PHYS_ADDR_INVALID);
}

static void test_truncated(void)
{
    g_autoptr(GByteArray) bytes = test_edid_new(0x1000, 4);

    for (size_t length = 0; length < bytes->len; length++)
        assert_refused(bytes, length, "truncated");
}

static void test_repeated_base(void)
{
    g_autoptr(GByteArray) bytes = test_edid_new(0x1000, 2);

    memcpy(bytes->data + TDAD_EDID_BLOCK, bytes->data, TDAD_EDID_BLOCK);
    assert_refused(bytes, bytes->len, "block 1 is another base block");
}

/* Like Linux, the parser tolerates a damaged header, and a wrong checksum in an extension block. */
static void test_flipped_bits(void)
{
    g_autoptr(GByteArray) bytes = test_edid_new(0x1000, 3);
    const size_t address_at = TDAD_EDID_BLOCK + HDMI + 4;

    for (size_t bit = 0; bit < 8 * (size_t)bytes->len; bit++) {
        const size_t at = bit / 8;
        TdadEdid edid;

        bytes->data[at] ^= (uint8_t)(1 << bit % 8);
        if ((at >= TDAD_EDID_HEADER_LENGTH && at < TDAD_EDID_BLOCK) ||
            !tdad_edid_parse(&edid, bytes->data, bytes->len, NULL)) {
            g_assert_cmpuint(at, >=, TDAD_EDID_HEADER_LENGTH);
            g_assert_cmpuint(at % TDAD_EDID_BLOCK, <, at < TDAD_EDID_BLOCK ? 128 : 13);
            assert_refused(bytes, bytes->len, "damaged");
        } else {
            g_assert_nonnull(edid.warning);
            g_assert_cmphex(edid.address, ==,
                            bytes->data[address_at] << 8 | bytes->data[address_at + 1]);
        }
        bytes->data[at] ^= (uint8_t)(1 << bit % 8);
    }
}

static void test_patched_address(void)
{
    g_autoptr(GByteArray) bytes = test_edid_new(0x1000, 2);
    g_autofree char *hex = NULL;
    TdadEdid edid;

    g_assert_true(tdad_edid_parse(&edid, bytes->data, bytes->len, NULL));
    g_assert_null(edid.warning);
    bytes->data[HDMI + 4] = 0x12;
    hex = tdad_text_format_hex(bytes->data, bytes->len);

    g_autoptr(GBytes) binary = tdad_edid_file_decode(bytes->data, bytes->len, "tv", &edid, NULL);
    g_autoptr(GBytes) dump = tdad_edid_file_decode((uint8_t *)hex, strlen(hex), "tv", &edid, NULL);

    g_assert_true(binary && dump);
    g_assert_cmphex(edid.address, ==, 0x1200);
    g_assert_nonnull(strstr(edid.warning, "checksum"));

    /* The address in a block that is not marked as CTA is not used. */
    bytes->data[TDAD_EDID_BLOCK] = 0x70;
    assert_refused(bytes, bytes->len, "checksum of block 1");
}

static void test_bad_structure(void)
{
    static const struct {
        size_t at;
        uint8_t value;
        const char *words;
    } cases[] = {
        {130, 3, "end at byte 3"}, {130, 128, "end at byte 128"},
        {130, 12, "overrun"},      {HDMI, 0x64, "ends before the address"},
        {132, 0x5f, "overrun"},    {HDMI + 5, 0x10, "1.0.1.0"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GByteArray) bytes = test_edid_new(0x1000, 2);

        bytes->data[cases[i].at] = cases[i].value;
        test_edid_seal(bytes);
        assert_refused(bytes, bytes->len, cases[i].words);
    }
}

static void test_count_override(void)
{
    static const uint8_t override[] = {0xe2, 0x78, 3};
    g_autoptr(GByteArray) bytes = test_edid_new(0x2000, 4);
    g_autoptr(GByteArray) early = test_edid_new(0x2000, 2);

    bytes->data[126] = 1;
    memcpy(bytes->data + TDAD_EDID_BLOCK + 4, override, sizeof override);
    test_edid_seal(bytes);
    g_assert_cmphex(address_of(bytes, bytes->len), ==, 0x2000);
    assert_refused(bytes, 256, "256 of its 512 bytes");

    /* A reader that knows nothing of the override stops after block 1, which may be enough. */
    memcpy(early->data + TDAD_EDID_BLOCK + 4, override, sizeof override);
    test_edid_seal(early);
    g_assert_cmphex(address_of(early, early->len), ==, 0x2000);
}

static void test_start(void)
{
    g_autoptr(GByteArray) late = test_edid_new(0x2000, 4);
    g_autoptr(GByteArray) early = test_edid_new(0x2000, 2);
    TdadEdid edid;

    early->data[126] = 3;
    test_edid_seal(early);
    assert_refused(early, early->len, "truncated");
    g_assert_true(tdad_edid_parse_start(&edid, early->data, early->len, NULL));
    g_assert_cmphex(edid.address, ==, 0x2000);
    g_assert_false(tdad_edid_parse_start(&edid, late->data, 256, NULL));
}

static void test_name(void)
{
    g_autoptr(GByteArray) bytes = test_edid_new(0x1000, 2);
    TdadEdid edid;

    g_assert_true(tdad_edid_parse(&edid, bytes->data, bytes->len, NULL));
    g_assert_cmpstr(edid.name, ==, "Test TV");
    for (size_t i = 0; i < 14; i++)
        bytes->data[77 + i] = (uint8_t) "\x1b[2J\xffThirteen!"[i];
    test_edid_seal(bytes);
    g_assert_true(tdad_edid_parse(&edid, bytes->data, bytes->len, NULL));
    g_assert_cmpstr(edid.name, ==, "?[2J?Thirteen");
}

static void test_random_blocks(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(861);
    unsigned found = 0;

    for (unsigned round = 0; round < 5000; round++) {
        g_autoptr(GByteArray) bytes = test_edid_new(0x1200, 2);
        TdadEdid edid;

        for (unsigned i = 0; i < 3; i++)
            bytes->data[g_rand_int_range(random, 126, 150)] = (uint8_t)g_rand_int(random);
        test_edid_seal(bytes);
        if (!tdad_edid_parse(&edid, bytes->data, bytes->len, NULL) ||
            edid.address == CEC_PHYS_ADDR_INVALID)
            continue;

        const uint8_t block[] = {0x03, 0x0c, 0x00, (uint8_t)(edid.address >> 8),
                                 (uint8_t)edid.address};

        g_assert_nonnull(memmem(bytes->data, bytes->len, block, sizeof block));
        found++;
    }
    g_assert_cmpuint(found, >, 100);
}

static void check_real_display(const char *folder, const char *row)
{
    g_auto(GStrv) fields = g_strsplit(row, "\t", 2);
    g_autofree char *path = g_build_filename(folder, fields[0], NULL);
    g_autoptr(GError) error = NULL;
    TdadEdid edid;
    g_autoptr(GBytes) bytes = tdad_edid_file_load(path, &edid, &error);

    g_assert_no_error(error);
    g_assert_nonnull(bytes);

    g_autofree char *address = tdad_cec_physical_format(edid.address);

    if (!g_str_equal(address, fields[1]))
        g_error("%s gives %s, not %s", fields[0], address, fields[1]);
}

static void test_real_displays(void)
{
    g_autofree char *folder = g_test_build_filename(G_TEST_DIST, "..", "shared", "edid", NULL);
    g_autofree char *path = g_build_filename(folder, "expected.tsv", NULL);
    g_autofree char *table = NULL;

    if (!g_file_get_contents(path, &table, NULL, NULL)) {
        g_test_skip_printf("the collection of real EDIDs is not at %s", folder);
        return;
    }

    g_auto(GStrv) rows = g_strsplit(g_strstrip(table), "\n", -1);

    g_assert_cmpuint(g_strv_length(rows), >, 1);
    for (char **row = rows + 1; *row; row++)
        check_real_display(folder, *row);
    g_test_message("%u displays", g_strv_length(rows) - 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/edid/address-is-found-in-any-block", test_any_block);
    g_test_add_func("/edid/without-an-hdmi-block-there-is-no-address", test_no_address);
    g_test_add_func("/edid/bytes-that-look-like-an-hdmi-block-are-not-one", test_lookalike);
    g_test_add_func("/edid/every-truncation-is-refused", test_truncated);
    g_test_add_func("/edid/base-block-in-place-of-an-extension-is-refused", test_repeated_base);
    g_test_add_func("/edid/every-flipped-bit-is-refused-or-warned-of", test_flipped_bits);
    g_test_add_func("/edid/cta-block-with-a-bad-checksum-gives-its-address", test_patched_address);
    g_test_add_func("/edid/bad-structure-under-a-good-checksum-is-refused", test_bad_structure);
    g_test_add_func("/edid/hdmi-2.1-count-override-is-followed", test_count_override);
    g_test_add_func("/edid/first-blocks-will-do-only-with-the-address", test_start);
    g_test_add_func("/edid/name-is-printable", test_name);
    g_test_add_func("/edid/random-blocks-never-invent-an-address", test_random_blocks);
    g_test_add_func("/edid/real-displays-give-their-addresses", test_real_displays);
    return g_test_run();
}
