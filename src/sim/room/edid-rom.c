/* Builds the EDID of a 1080p TV. */
#include "sim/room/edid-rom.h"

#include <glib.h>
#include <string.h>

#define BLOCK ((size_t)128)

enum {
    SERIAL_AT = 12,
    DESCRIPTORS_AT = 54,
    EXTENSIONS_AT = 126,
    TAG_CTA = 0x02,
    TAG_BLOCK_MAP = 0xf0,
};

static void put_base(uint8_t *block, uint8_t extensions, uint8_t serial)
{
    /* The header; maker SIM, product 1, 2024; EDID 1.3, digital, 80 x 45 cm, sRGB; 640 x 480. */
    static const uint8_t start[] = {0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, 0x4d, 0x2d,
                                    0x01, 0x00, 0x00, 0x00, 0x00, 0x00, 0x01, 0x22, 0x01, 0x03,
                                    0x80, 0x50, 0x2d, 0x78, 0x0e, 0xee, 0x91, 0xa3, 0x54, 0x4c,
                                    0x99, 0x26, 0x0f, 0x50, 0x54, 0x20, 0x00, 0x00};
    /* The four descriptors: the timing of 1080p60, the name, the range limits and a dummy. */
    static const uint8_t descriptors[4][18] = {
        {0x02, 0x3a, 0x80, 0x18, 0x71, 0x38, 0x2d, 0x40, 0x58, 0x2c, 0x45, 0x00, 0x20, 0xc2, 0x31,
         0x00, 0x00, 0x1e},
        {0, 0, 0, 0xfc, 0, 'S', 'i', 'm', 'u', 'l', 'a', 't', 'e', 'd', ' ', 'T', 'V', '\n'},
        {0, 0, 0, 0xfd, 0, 50, 61, 31, 68, 15, 0, '\n', ' ', ' ', ' ', ' ', ' ', ' '},
        {0, 0, 0, 0x10},
    };

    memcpy(block, start, sizeof start);
    /* 01 01 marks a standard timing as unused. */
    memset(block + sizeof start, 0x01, DESCRIPTORS_AT - sizeof start);
    memcpy(block + DESCRIPTORS_AT, descriptors, sizeof descriptors);
    block[SERIAL_AT] = serial;
    block[EXTENSIONS_AT] = extensions;
}

static void put_cta(uint8_t *block, const uint8_t *data, size_t length)
{
    block[0] = TAG_CTA;
    block[1] = 3;
    block[2] = (uint8_t)(4 + length);
    memcpy(block + 4, data, length);
}

static void put_checksums(uint8_t *rom)
{
    for (size_t i = 0; i < SIM_EDID_MAX; i++) {
        if (i % BLOCK != BLOCK - 1)
            rom[i | (BLOCK - 1)] -= rom[i];
    }
}

size_t sim_edid_build(uint8_t rom[SIM_EDID_MAX], SimEdidKind kind, uint16_t address, uint8_t serial)
{
    static const struct {
        uint8_t announced;
        uint8_t present;
    } blocks[] = {
        [SIM_EDID_TWO_BLOCKS] = {2, 2}, [SIM_EDID_FOUR_BLOCKS] = {4, 4},
        [SIM_EDID_OVERRIDE] = {2, 4},   [SIM_EDID_NO_ADDRESS] = {1, 1},
        [SIM_EDID_DAMAGED] = {2, 2},    [SIM_EDID_TRUNCATED] = {4, 2},
        [SIM_EDID_SILENT] = {1, 0},     [SIM_EDID_BAD_CHECKSUM] = {2, 2},
        [SIM_EDID_NOISY] = {2, 2},
    };
    static const uint8_t video[] = {0x41, 0x10};
    static const uint8_t override[] = {0xe2, 0x78, 3};
    const uint8_t hdmi[] = {
        0x41, 0x10, 0x65, 0x03, 0x0c, 0x00, (uint8_t)(address >> 8), (uint8_t)address};
    const size_t last = MAX(blocks[kind].announced, blocks[kind].present) - 1U;

    memset(rom, 0, SIM_EDID_MAX);
    put_base(rom, (uint8_t)(blocks[kind].announced - 1), serial);
    if (kind == SIM_EDID_OVERRIDE)
        put_cta(rom + BLOCK, override, sizeof override);
    else if (last == 3)
        memcpy(rom + BLOCK, (const uint8_t[]){TAG_BLOCK_MAP, TAG_CTA, TAG_CTA}, 3);
    if (last == 3)
        put_cta(rom + 2 * BLOCK, video, sizeof video);
    if (last > 0)
        put_cta(rom + last * BLOCK, hdmi, sizeof hdmi);
    put_checksums(rom);
    if (kind == SIM_EDID_DAMAGED)
        rom[BLOCK] ^= 0x40;
    if (kind == SIM_EDID_BAD_CHECKSUM)
        rom[2 * BLOCK - 1]++;
    return blocks[kind].present * BLOCK;
}
