/* Parses an EDID for the CEC physical address and the identity of the display. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define TDAD_EDID_BLOCK ((size_t)128)
#define TDAD_EDID_MAX (256 * TDAD_EDID_BLOCK)
#define TDAD_EDID_HEADER_LENGTH ((size_t)8)
#define TDAD_EDID_NAME_MAX 13

typedef struct {
    uint16_t address; /* CEC_PHYS_ADDR_INVALID if the EDID has no address */
    /* Identifies the display: maker, product and serial number. */
    uint64_t display;
    char name[TDAD_EDID_NAME_MAX + 1]; /* printable ASCII; may be empty */
    const char *warning; /* static text about damage that was tolerated, with a remedy; or NULL */
} TdadEdid;

/* Returns true if `bytes` start with the fixed eight-byte header of an EDID. */
bool tdad_edid_has_header(const uint8_t *bytes, size_t length);

/*
 * Returns the length of the EDID according to its base block, or the length of one block if the
 * base block is incomplete or damaged.
 */
size_t tdad_edid_required_length(const uint8_t *bytes, size_t length);

/*
 * Returns the length of the whole EDID, which can exceed the required length: HDMI 2.1 lets block 1
 * announce blocks that the base block does not count, and older programs leave those out.
 */
size_t tdad_edid_full_length(const uint8_t *bytes, size_t length);

/*
 * Fills `edid`. Fails with TDAD_ERROR_INVALID_EDID if a block is missing, or is damaged in a way
 * that leaves no physical address to use. Bytes after the last block are ignored.
 */
bool tdad_edid_parse(TdadEdid *edid, const uint8_t *bytes, size_t length, GError **error);

/*
 * Like tdad_edid_parse(), but also accepts an incomplete EDID if the blocks that are present hold
 * the physical address.
 */
bool tdad_edid_parse_start(TdadEdid *edid, const uint8_t *bytes, size_t length, GError **error);
