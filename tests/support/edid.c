/* Builds small but well-formed EDIDs for tests. */
#include "support/edid.h"

#include <string.h>

#define BLOCK ((size_t)128)

GByteArray *test_edid_new(uint16_t address, size_t blocks)
{
    static const uint8_t start[] = {0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, 0x52, 0x74,
                                    0x01, 0x00, 0x07, 0x00, 0x00, 0x00, 0x01, 0x20, 0x01, 0x03};
    static const char name[] = "\0\0\0\xfc\0Test TV\n     ";
    /* A CTA-861 block with two video modes, and then the HDMI data block. */
    const uint8_t extension[] = {0x02,
                                 0x03,
                                 13,
                                 0x00,
                                 0x42,
                                 0x10,
                                 0x04,
                                 0x65,
                                 0x03,
                                 0x0c,
                                 0x00,
                                 (uint8_t)(address >> 8),
                                 (uint8_t)address};
    GByteArray *edid = g_byte_array_new_take(g_malloc0(blocks * BLOCK), blocks * BLOCK);

    memcpy(edid->data, start, sizeof start);
    memcpy(edid->data + 72, name, sizeof name - 1);
    edid->data[126] = (uint8_t)(blocks - 1);
    for (size_t i = 1; i < blocks; i++) {
        const size_t length = i + 1 < blocks ? TEST_EDID_HDMI_AT : sizeof extension;

        memcpy(edid->data + i * BLOCK, extension, length);
        edid->data[i * BLOCK + 2] = (uint8_t)length;
    }
    test_edid_seal(edid);
    return edid;
}

void test_edid_seal(GByteArray *edid)
{
    for (size_t at = 0; at + BLOCK <= edid->len; at += BLOCK) {
        unsigned sum = 0;

        for (size_t i = 0; i < BLOCK - 1; i++)
            sum += edid->data[at + i];
        edid->data[at + BLOCK - 1] = (uint8_t)-sum;
    }
}

void test_edid_write(const char *path, uint16_t address)
{
    g_autoptr(GByteArray) edid = test_edid_new(address, 2);

    g_assert_true(g_file_set_contents_full(path, (const char *)edid->data, edid->len,
                                           G_FILE_SET_CONTENTS_CONSISTENT, 0644, NULL));
}
