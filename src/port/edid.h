/* What an EDID says about the CEC physical address, and about the display that it came from. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define TDAD_EDID_BLOCK ((size_t)128)
#define TDAD_EDID_MAX (256 * TDAD_EDID_BLOCK)
#define TDAD_EDID_HEADER_LENGTH ((size_t)8)
#define TDAD_EDID_NAME_MAX 13

typedef struct {
    uint16_t address;                  /* CEC_PHYS_ADDR_INVALID if it has none */
    uint64_t display;                  /* maker, product and serial number */
    char name[TDAD_EDID_NAME_MAX + 1]; /* printable ASCII; may be empty */
} TdadEdid;

/* Whether `bytes` start with the eight that every EDID starts with. */
bool tdad_edid_has_header(const uint8_t *bytes, size_t length);

/* How long the EDID that starts with `bytes` must be, as far as they tell. */
size_t tdad_edid_required_length(const uint8_t *bytes, size_t length);

/*
 * How long it is at the display. That can be more: HDMI 2.1 lets block 1 announce blocks that the
 * base block does not count, and which older readers therefore leave out.
 */
size_t tdad_edid_full_length(const uint8_t *bytes, size_t length);

/* Fails with TDAD_ERROR_INVALID_EDID unless all blocks are there and intact. Ignores padding. */
bool tdad_edid_parse(TdadEdid *edid, const uint8_t *bytes, size_t length, GError **error);

/* The same for only the first blocks of an EDID, which will do if they hold the address. */
bool tdad_edid_parse_start(TdadEdid *edid, const uint8_t *bytes, size_t length, GError **error);
