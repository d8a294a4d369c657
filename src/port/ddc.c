/*
 * Reads an EDID by E-DDC. The display shows one segment of 256 bytes at a time at its I2C address,
 * and the segment pointer selects which.
 */
#include "port/ddc.h"

#include "base/error.h"

#define SEGMENT_LENGTH 256

static bool read_more(TdadI2c *device, GByteArray *bytes, GError **error)
{
    const uint8_t segment = (uint8_t)(bytes->len / SEGMENT_LENGTH);
    const uint8_t offset = (uint8_t)(bytes->len % SEGMENT_LENGTH);
    uint8_t data[TDAD_I2C_BLOCK_MAX];

    /*
     * A display with one segment may have no segment pointer. The pointer returns to 0 after every
     * STOP, so it need not be written for segment 0.
     */
    if (segment == 0 ? !tdad_i2c_read(device, offset, data, sizeof data, error)
                     : !tdad_i2c_read_segment(device, segment, offset, data, sizeof data, error))
        return false;
    g_byte_array_append(bytes, data, sizeof data);
    return true;
}

static void explain(const GError *failure, size_t length, GError **error)
{
    if (length == 0 && g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                    "no display answers with an EDID; is it connected and on?");
    else if (length == 0)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_FAILED, "cannot read the EDID: %s",
                    failure->message);
    else
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_EDID,
                    "the EDID is truncated after %zu bytes: %s", length, failure->message);
}

static GBytes *read_once(TdadI2c *device, const char *bus, TdadEdid *edid, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_autoptr(GError) failure = NULL;
    bool usable = false;

    while (bytes->len < tdad_edid_full_length(bytes->data, bytes->len))
        if (!read_more(device, bytes, &failure))
            break;

    /*
     * An SMBus-only controller cannot set the segment pointer. The physical address is usually in
     * the first segment, so that segment alone may be enough.
     */
    if (!failure)
        usable = tdad_edid_parse(edid, bytes->data, bytes->len, error);
    else if (bytes->len == SEGMENT_LENGTH)
        usable = tdad_edid_parse_start(edid, bytes->data, bytes->len, NULL);
    if (usable)
        return g_bytes_new(bytes->data, bytes->len);
    if (failure)
        explain(failure, bytes->len, error);
    g_prefix_error(error, "%s: ", bus);
    return NULL;
}

GBytes *tdad_ddc_read_edid(TdadI2c *device, const char *bus, TdadEdid *edid, GError **error)
{
    g_autoptr(GBytes) first = read_once(device, bus, edid, error);

    if (!first || !edid->warning)
        return g_steal_pointer(&first);

    /*
     * Read the EDID a second time. An error that is stored in the display gives the same bytes
     * again, while noise on the bus does not.
     */
    g_autoptr(GBytes) second = read_once(device, bus, edid, error);

    if (!second || !edid->warning || g_bytes_equal(first, second))
        return g_steal_pointer(&second);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_EDID,
                "%s: the EDID is damaged, and two reads of it differ; check the cable", bus);
    return NULL;
}
