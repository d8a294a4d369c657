/* Parses an EDID: the base block, and the data blocks of its CTA-861 extensions. */
#include "port/edid.h"

#include <string.h>

#include "base/error.h"
#include "cec/protocol/message.h"

enum {
    BASE_DISPLAY = 8,
    BASE_DESCRIPTORS = 54,
    BASE_EXTENSION_COUNT = 126,
    DESCRIPTOR_LENGTH = 18,
};

enum {
    CTA_TAG = 0x02,
    CTA_FIRST_REVISION_WITH_DATA = 3,
    CTA_REVISION = 1,
    CTA_DATA_END = 2,
    CTA_DATA = 4,
};

/* A data block starts with a byte that holds its type and the length of the rest. */
enum {
    DATA_TYPE_SHIFT = 5,
    DATA_LENGTH_MASK = 0x1f,
    DATA_VENDOR = 3,
    DATA_EXTENDED = 7,
    EXTENDED_COUNT_OVERRIDE = 0x78,
};

static const uint8_t hdmi_oui[] = {0x03, 0x0c, 0x00};

static const uint8_t header[] = {0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00};

/* As in Linux, a header with up to this many wrong bytes is repaired. */
#define HEADER_FAULTS_MAX 2

bool tdad_edid_has_header(const uint8_t *bytes, size_t length)
{
    return length >= sizeof header && memcmp(bytes, header, sizeof header) == 0;
}

static bool is_intact(const uint8_t *block)
{
    unsigned sum = 0;

    for (size_t i = 0; i < TDAD_EDID_BLOCK; i++)
        sum += block[i];
    return sum % 256 == 0;
}

static bool has_repairable_header(const uint8_t *bytes)
{
    unsigned faults = 0;

    for (size_t i = 0; i < sizeof header; i++)
        faults += bytes[i] != header[i];
    return faults <= HEADER_FAULTS_MAX;
}

/* True if the base block's checksum is right once its header has been repaired. */
static bool is_usable_base(const uint8_t *block)
{
    uint8_t repaired[TDAD_EDID_BLOCK];

    memcpy(repaired, block, sizeof repaired);
    memcpy(repaired, header, sizeof header);
    return has_repairable_header(block) && is_intact(repaired);
}

static bool has_data_blocks(const uint8_t *block)
{
    return block[0] == CTA_TAG && block[CTA_REVISION] >= CTA_FIRST_REVISION_WITH_DATA &&
           block[CTA_DATA_END] != 0;
}

size_t tdad_edid_required_length(const uint8_t *bytes, size_t length)
{
    /* The extension count of a damaged base block cannot be trusted. */
    if (length < TDAD_EDID_BLOCK || !is_usable_base(bytes))
        return TDAD_EDID_BLOCK;
    return (1 + bytes[BASE_EXTENSION_COUNT]) * TDAD_EDID_BLOCK;
}

size_t tdad_edid_full_length(const uint8_t *bytes, size_t length)
{
    const size_t required = tdad_edid_required_length(bytes, length);

    if (MIN(required, length) < 2 * TDAD_EDID_BLOCK)
        return required;

    const uint8_t *block = bytes + TDAD_EDID_BLOCK;
    const uint8_t *first = block + CTA_DATA;

    if (!has_data_blocks(block) || block[CTA_DATA_END] < CTA_DATA + 3 ||
        first[0] >> DATA_TYPE_SHIFT != DATA_EXTENDED || (first[0] & DATA_LENGTH_MASK) < 2 ||
        first[1] != EXTENDED_COUNT_OVERRIDE)
        return required;
    return MAX(required, (1 + first[2]) * TDAD_EDID_BLOCK);
}

G_GNUC_PRINTF(2, 3) static bool fail(GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error,
                      g_error_new_valist(TDAD_ERROR, TDAD_ERROR_INVALID_EDID, format, arguments));
    va_end(arguments);
    return false;
}

static bool fail_truncated(size_t length, size_t expected, GError **error)
{
    return fail(error, "the EDID is truncated: it has %zu of its %zu bytes", length, expected);
}

static bool read_hdmi_block(const uint8_t *payload, size_t length, uint16_t *address,
                            GError **error)
{
    if (length < sizeof hdmi_oui + 2)
        return fail(error, "the EDID is damaged: its HDMI data block ends before the address");

    const uint8_t high = payload[sizeof hdmi_oui];
    const uint8_t low = payload[sizeof hdmi_oui + 1];

    *address = (uint16_t)(high << 8 | low);
    return tdad_cec_physical_fits_a_tree(*address) ||
           fail(error, "the EDID is damaged: no HDMI tree has the address %x.%x.%x.%x", high >> 4,
                high & 0xf, low >> 4, low & 0xf);
}

static bool find_address(const uint8_t *block, size_t number, uint16_t *address, GError **error)
{
    const size_t end = block[CTA_DATA_END];

    if (end < CTA_DATA || end >= TDAD_EDID_BLOCK)
        return fail(error, "the EDID is damaged: block %zu says that its data end at byte %zu",
                    number, end);
    for (size_t at = CTA_DATA; at < end;) {
        const uint8_t *payload = block + at + 1;
        const size_t length = block[at] & DATA_LENGTH_MASK;

        if (at + 1 + length > end)
            return fail(error, "the EDID is damaged: the data at byte %zu of block %zu overrun", at,
                        number);
        if (block[at] >> DATA_TYPE_SHIFT == DATA_VENDOR && length >= sizeof hdmi_oui &&
            memcmp(payload, hdmi_oui, sizeof hdmi_oui) == 0)
            return read_hdmi_block(payload, length, address, error);
        at += 1 + length;
    }
    return true;
}

static void read_display(TdadEdid *edid, const uint8_t *base)
{
    static const uint8_t name_tag[] = {0x00, 0x00, 0x00, 0xfc, 0x00};

    memcpy(&edid->display, base + BASE_DISPLAY, sizeof edid->display);
    for (size_t at = BASE_DESCRIPTORS; at < BASE_EXTENSION_COUNT; at += DESCRIPTOR_LENGTH) {
        const char *text = (const char *)base + at + sizeof name_tag;

        if (memcmp(base + at, name_tag, sizeof name_tag) != 0)
            continue;
        for (size_t i = 0; i < TDAD_EDID_NAME_MAX && text[i] != '\n' && text[i] != '\0'; i++)
            edid->name[i] = g_ascii_isprint(text[i]) ? text[i] : '?';
        g_strstrip(edid->name);
        return;
    }
}

/*
 * Decides whether an EDID with wrong checksums can be used. Like Linux, it accepts a CTA block with
 * a wrong checksum, because some HDMI switches change the address without updating the checksum,
 * and it skips other damaged extensions. A damaged EDID with no address is refused, because the
 * damage may be the reason why the address is missing.
 */
static bool judge_checksums(TdadEdid *edid, const uint8_t *bytes, size_t count, GError **error)
{
    if (count > 0 && !tdad_edid_has_header(bytes, TDAD_EDID_BLOCK))
        edid->warning = "the EDID's header is damaged, but the rest of its base block is intact; "
                        "if CEC misbehaves, check the cable";
    for (size_t i = 1; i < count; i++) {
        if (is_intact(bytes + i * TDAD_EDID_BLOCK))
            continue;
        if (edid->address == CEC_PHYS_ADDR_INVALID)
            return fail(error, "the EDID is damaged: the checksum of block %zu is wrong", i);
        edid->warning = "an extension block of the EDID has a wrong checksum, as behind some HDMI "
                        "switches; if the TV shows the wrong input, set PhysicalAddress=";
    }
    return true;
}

static bool parse_blocks(TdadEdid *edid, const uint8_t *bytes, size_t length, GError **error)
{
    const size_t count = length / TDAD_EDID_BLOCK;

    *edid = (TdadEdid){.address = CEC_PHYS_ADDR_INVALID};
    if (length >= TDAD_EDID_HEADER_LENGTH && !has_repairable_header(bytes))
        return fail(error, "this is not an EDID, or a damaged one: it does not start with "
                           "00 ff ff ff ff ff ff 00");
    if (count > 0 && !is_usable_base(bytes))
        return fail(error, "the EDID is damaged: the checksum of block 0 is wrong");
    if (count > 0)
        read_display(edid, bytes);
    for (size_t i = 1; i < count && edid->address == CEC_PHYS_ADDR_INVALID; i++) {
        const uint8_t *block = bytes + i * TDAD_EDID_BLOCK;

        /*
         * If the offset or the segment pointer was lost while reading, the base block is read a
         * second time. Its checksum is right, so this has to be checked separately.
         */
        if (tdad_edid_has_header(block, TDAD_EDID_BLOCK))
            return fail(error, "the EDID is damaged: block %zu is another base block", i);
        if (has_data_blocks(block) && !find_address(block, i, &edid->address, error))
            return false;
    }
    return judge_checksums(edid, bytes, count, error);
}

static bool parse(TdadEdid *edid, const uint8_t *bytes, size_t length, bool allow_partial,
                  GError **error)
{
    const size_t full = tdad_edid_full_length(bytes, length);
    TdadEdid parsed;

    if (!parse_blocks(&parsed, bytes, MIN(length, full), error))
        return false;

    const bool found = parsed.address != CEC_PHYS_ADDR_INVALID;

    allow_partial = allow_partial || length == tdad_edid_required_length(bytes, length);
    if (length < full && !(found && allow_partial))
        return fail_truncated(length, full, error);
    *edid = parsed;
    return true;
}

bool tdad_edid_parse(TdadEdid *edid, const uint8_t *bytes, size_t length, GError **error)
{
    return parse(edid, bytes, length, false, error);
}

bool tdad_edid_parse_start(TdadEdid *edid, const uint8_t *bytes, size_t length, GError **error)
{
    return parse(edid, bytes, length, true, error);
}
