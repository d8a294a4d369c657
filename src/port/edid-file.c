/* Reads an EDID file, and works out whether it is binary or a hex dump. */
#include "port/edid-file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "port/edid-dump.h"

/* Returns the contents as a string, or NULL if they are binary. */
static char *as_text(const uint8_t *contents, size_t length)
{
    if (tdad_edid_has_header(contents, length))
        return NULL;

    char *decoded = tdad_text_decode(contents, length, "", NULL);

    if (decoded)
        return decoded;

    /*
     * The text is in an unknown encoding, or has stray NULs from a serial console. Neither matters,
     * as only the hex digits are used.
     */
    g_autoptr(GString) text = g_string_new(NULL);

    for (size_t i = 0; i < length; i++) {
        const char byte = (char)contents[i];

        if (byte == '\0')
            continue;
        if (g_ascii_iscntrl(byte) && !g_ascii_isspace(byte) && byte != '\x1b')
            return NULL;
        g_string_append_c(text, byte);
    }
    return text->len > 0 ? g_string_free(g_steal_pointer(&text), FALSE) : NULL;
}

/*
 * Fails if a different EDID follows the first `used` bytes, as when the files of two displays were
 * concatenated. A copy of the same EDID is fine: an EEPROM that is read past its end repeats
 * itself.
 */
static bool check_single_edid(const uint8_t *bytes, size_t length, size_t used, GError **error)
{
    for (size_t at = used; at + TDAD_EDID_BLOCK <= length; at += TDAD_EDID_BLOCK) {
        if (!tdad_edid_has_header(bytes + at, length - at) ||
            memcmp(bytes, bytes + at, MIN(used, length - at)) == 0)
            continue;
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_EDID,
                    "there are different EDIDs at bytes 0 and %zu; keep only that of the HDMI port",
                    at);
        return false;
    }
    return true;
}

static GBytes *decode(const uint8_t *contents, size_t length, TdadEdid *edid, GError **error)
{
    g_autofree char *text = as_text(contents, length);
    g_autoptr(GBytes) all =
        text ? tdad_edid_dump_parse(text, error) : g_bytes_new(contents, length);

    if (!all)
        return NULL;

    const uint8_t *bytes = g_bytes_get_data(all, &length);
    const size_t used = MIN(length, tdad_edid_full_length(bytes, length));

    if (!tdad_edid_parse(edid, bytes, length, error) ||
        !check_single_edid(bytes, length, used, error))
        return NULL;
    return g_bytes_new(bytes, used);
}

GBytes *tdad_edid_file_decode(const uint8_t *contents, size_t length, const char *origin,
                              TdadEdid *edid, GError **error)
{
    GBytes *bytes = NULL;

    if (length == 0)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                    "it is empty, so there is no EDID; is a display connected and on?");
    else if (length > TDAD_EDID_FILE_MAX)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_LIMIT_EXCEEDED,
                    "it is larger than 1 MiB; keep only the EDID");
    else
        bytes = decode(contents, length, edid, error);
    if (!bytes)
        g_prefix_error(error, "%s: ", origin);
    return bytes;
}

GBytes *tdad_edid_file_load(const char *path, TdadEdid *edid, GError **error)
{
    g_autofree char *name = tdad_text_escape(path);
    g_autofree uint8_t *contents = g_malloc(TDAD_EDID_FILE_MAX + 1);
    FILE *file = fopen(path, "rbe");
    const size_t length = file ? fread(contents, 1, TDAD_EDID_FILE_MAX + 1, file) : 0;
    const int failure = !file || ferror(file) ? errno : 0;

    if (file)
        fclose(file);
    if (failure == 0)
        return tdad_edid_file_decode(contents, length, name, edid, error);
    g_set_error(error, TDAD_ERROR, failure == ENOENT ? TDAD_ERROR_NOT_FOUND : TDAD_ERROR_FAILED,
                "cannot read %s: %s", name, g_strerror(failure));
    return NULL;
}
