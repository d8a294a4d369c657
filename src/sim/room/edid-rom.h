/* The EDID that the simulated TV shows on an input. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define SIM_EDID_MAX 512

typedef enum {
    SIM_EDID_TWO_BLOCKS,
    SIM_EDID_FOUR_BLOCKS, /* a block map, and the address in the last block */
    SIM_EDID_OVERRIDE,    /* four blocks, of which the base block counts two, as in HDMI 2.1 */
    SIM_EDID_NO_ADDRESS,  /* the base block alone */
    SIM_EDID_DAMAGED,     /* a bit of the extension's tag has flipped, which hides the address */
    SIM_EDID_TRUNCATED,   /* four blocks are announced, and two are there */
    SIM_EDID_SILENT,
    SIM_EDID_BAD_CHECKSUM, /* only the extension's checksum is wrong */
    SIM_EDID_NOISY,        /* two blocks, which the cable damages differently in each read */
} SimEdidKind;

#define SIM_EDID_KINDS                                                                             \
    "two-blocks|four-blocks|override|no-address|damaged|truncated|silent|bad-checksum|noisy"

/* Writes an EDID of this kind into `rom`, and returns its length in bytes. */
size_t sim_edid_build(uint8_t rom[SIM_EDID_MAX], SimEdidKind kind, uint16_t address,
                      uint8_t serial);
