/*
 * Reads and writes the wake note, the INI-style file in which the daemon tells tdad-shutdown that
 * the chip can wake the box. The format must stay backward compatible, because after an upgrade the
 * new tdad-shutdown reads the file that the old daemon wrote.
 */
#include "standby/wake-note.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/keyfile.h"
#include "base/text.h"
#include "chip/frame.h"

enum {
    SIZE_LIMIT = 1024
};

typedef enum {
    FIELD_ADAPTER,
    FIELD_ADDRESS,
    FIELD_CONTROL,
    FIELD_ADDRESSES,
    FIELD_TRIGGERS,
    FIELD_WAKE_TIME,
    FIELD_COUNT
} Field;

static const struct {
    const char *key;
    int64_t min;
    int64_t max;
} fields[FIELD_COUNT] = {
    [FIELD_ADAPTER] = {"Adapter", 0, INT32_MAX},
    [FIELD_ADDRESS] = {"Address", TDAD_ADDRESS_FIRST, TDAD_ADDRESS_LAST_TDA9951},
    [FIELD_CONTROL] = {"Control", TDAD_CCR_CEC, TDAD_WAKE_INTERFACES | TDAD_CCR_VFD},
    [FIELD_ADDRESSES] = {"LogicalAddressMask", 0, 0x7fff},
    [FIELD_TRIGGERS] = {"Triggers", 0, 1},
    [FIELD_WAKE_TIME] = {"WakeTime", 0, TDAD_RTC_TIME_MAX},
};

bool tdad_wake_note_write(const TdadWakeNote *note, const char *path, GError **error)
{
    const int64_t values[FIELD_COUNT] = {
        [FIELD_ADAPTER] = note->adapter,   [FIELD_ADDRESS] = note->address,
        [FIELD_CONTROL] = note->control,   [FIELD_ADDRESSES] = note->addresses,
        [FIELD_TRIGGERS] = note->triggers, [FIELD_WAKE_TIME] = note->wake_time,
    };
    g_autoptr(GString) text = g_string_new("[TDA9951]\n");

    for (Field field = 0; field < FIELD_COUNT; field++)
        g_string_append_printf(text, "%s=%" PRId64 "\n", fields[field].key, values[field]);
    return g_file_set_contents_full(path, text->str, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600,
                                    error);
}

/* Reads the file. A symbolic link is not followed, and a pipe cannot block the reader. */
static char *read_text(const char *path, GError **error)
{
    const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY);
    uint8_t bytes[SIZE_LIMIT + 1];
    struct stat status;
    ssize_t length = -1;

    if (fd < 0) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_STORAGE_FAILED, "cannot open %s: %s", path,
                    g_strerror(errno));
        return NULL;
    }
    if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode))
        length = read(fd, bytes, sizeof bytes);
    close(fd);
    if (length >= 0 && length <= SIZE_LIMIT)
        return tdad_text_decode(bytes, (size_t)length, path, error);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_STORAGE_FAILED,
                "%s is not a plain file of at most %d bytes", path, SIZE_LIMIT);
    return NULL;
}

static bool read_section(TdadWakeNote *note, TdadSection *section, GError **error)
{
    int64_t values[FIELD_COUNT];

    for (Field field = 0; field < FIELD_COUNT; field++) {
        const char *text = tdad_section_get_string(section, fields[field].key);

        if (!text || !tdad_text_parse_number(text, &values[field], NULL) ||
            values[field] < fields[field].min || values[field] > fields[field].max)
            return tdad_section_fail(section, fields[field].key, error,
                                     "%s must be a number from %" PRId64 " to %" PRId64,
                                     fields[field].key, fields[field].min, fields[field].max);
    }
    if (values[FIELD_CONTROL] & ~(TDAD_WAKE_INTERFACES | TDAD_CCR_VFD))
        return tdad_section_fail(section, "Control", error, "a bit is not that of an interface");
    if (!values[FIELD_TRIGGERS] && !values[FIELD_WAKE_TIME])
        return tdad_section_fail(section, NULL, error, "nothing could wake the box");
    *note = (TdadWakeNote){
        .adapter = (int32_t)values[FIELD_ADAPTER],
        .address = (uint8_t)values[FIELD_ADDRESS],
        .control = (uint8_t)values[FIELD_CONTROL],
        .addresses = (uint16_t)values[FIELD_ADDRESSES],
        .triggers = values[FIELD_TRIGGERS] != 0,
        .wake_time = values[FIELD_WAKE_TIME],
    };
    return true;
}

bool tdad_wake_note_read(TdadWakeNote *note, const char *path, GError **error)
{
    g_autofree char *text = read_text(path, error);
    g_autoptr(TdadKeyFile) file = text ? tdad_key_file_parse(text, path, error) : NULL;
    const GPtrArray *sections;

    if (!file)
        return false;
    sections = tdad_key_file_sections(file);
    if (sections->len == 1 && g_str_equal(tdad_section_kind(sections->pdata[0]), "TDA9951"))
        return read_section(note, sections->pdata[0], error);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION,
                "%s must have the one group [TDA9951]", path);
    return false;
}
