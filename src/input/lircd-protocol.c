/* Formats key events for LIRC clients, and answers their commands. */
#include "input/lircd-protocol.h"

#include <linux/input-event-codes.h>

#include "build-config.h"
#include "input/key-names.h"

/* Kodi copies the repeat count into a buffer for three digits, without checking its length. */
#define REPEATS_MAX 0xfffU

enum {
    WORDS_MAX = 3
};

typedef struct {
    const char *words[WORDS_MAX + 1];
    size_t count; /* WORDS_MAX + 1 means that the command has too many words */
} Command;

char *tdad_lircd_format_key(uint16_t code, unsigned repeats, const char *remote)
{
    const char *name = tdad_key_name(code);

    return name ? g_strdup_printf("%016x %02x %s %s\n", code, MIN(repeats, REPEATS_MAX), name,
                                  remote)
                : NULL;
}

/* Adds `line` to the reply's data, which takes ownership of it. Returns `success`. */
static bool add_line(GPtrArray *data, bool success, char *line)
{
    g_ptr_array_add(data, line);
    return success;
}

static bool list(const Command *command, const char *remote, GPtrArray *data)
{
    const char *key = command->count > 2 ? command->words[2] : NULL;

    if (command->count > WORDS_MAX)
        return add_line(data, false, g_strdup("bad send packet"));
    if (command->count == 1)
        return add_line(data, true, g_strdup(remote));
    if (g_ascii_strcasecmp(command->words[1], remote) != 0)
        return add_line(data, false,
                        g_strdup_printf("unknown remote: \"%.64s\"", command->words[1]));
    for (uint16_t code = KEY_RESERVED + 1; code <= KEY_MAX; code++) {
        const char *name = tdad_key_name(code);

        if (name && (!key || g_ascii_strcasecmp(key, name) == 0))
            g_ptr_array_add(data, g_strdup_printf("%016x %s", code, name));
    }
    return data->len || add_line(data, false, g_strdup_printf("unknown command: \"%.64s\"", key));
}

static bool run_command(const Command *command, const char *remote, GPtrArray *data)
{
    static const char *const refusals[][2] = {
        {"SEND_ONCE", "hardware does not support sending"},
        {"SEND_START", "hardware does not support sending"},
        {"SEND_STOP", "hardware does not support sending"},
        {"SET_TRANSMITTERS", "hardware does not support sending"},
        {"SIMULATE", "SIMULATE command is disabled"},
        {"SET_INPUTLOG", "tdad has no pulses to log; use tdactl monitor"},
        {"DRV_OPTION", "tdad has no driver options; see tdad.conf(5)"},
    };

    if (command->count == 0)
        return add_line(data, false, g_strdup("bad send packet"));
    if (g_ascii_strcasecmp(command->words[0], "VERSION") == 0)
        return add_line(data, true, g_strdup("tdad-" TDAD_VERSION));
    if (g_ascii_strcasecmp(command->words[0], "LIST") == 0)
        return list(command, remote, data);
    for (size_t i = 0; i < G_N_ELEMENTS(refusals); i++)
        if (g_ascii_strcasecmp(command->words[0], refusals[i][0]) == 0)
            return add_line(data, false, g_strdup(refusals[i][1]));
    return add_line(data, false,
                    g_strdup_printf("unknown directive: \"%.64s\"", command->words[0]));
}

static void reply(TdadLircdReader *reader, const char *remote, GString *replies)
{
    g_autoptr(GPtrArray) data = g_ptr_array_new_with_free_func(g_free);
    Command command = {0};
    char *rest = NULL;
    bool success;

    if (reader->length && reader->line[reader->length - 1] == '\r')
        reader->length--;
    reader->line[reader->length] = '\0';
    /*
     * The reply repeats the command and may be shown on a terminal, so replace control characters.
     */
    for (size_t i = 0; i < reader->length; i++)
        if (!g_ascii_isprint(reader->line[i]) && reader->line[i] != '\t')
            reader->line[i] = '?';
    g_string_append_printf(replies, "BEGIN\n%s\n", reader->line);
    for (char *word = strtok_r(reader->line, " \t", &rest); word && command.count <= WORDS_MAX;
         word = strtok_r(NULL, " \t", &rest))
        command.words[command.count++] = word;
    success = reader->overlong ? add_line(data, false, g_strdup("bad send packet: too long"))
                               : run_command(&command, remote, data);
    g_string_append_printf(replies, "%s\nDATA\n%u\n", success ? "SUCCESS" : "ERROR", data->len);
    for (unsigned i = 0; i < data->len; i++)
        g_string_append_printf(replies, "%s\n", (const char *)data->pdata[i]);
    g_string_append(replies, "END\n");
}

void tdad_lircd_answer(TdadLircdReader *reader, const char *bytes, size_t length,
                       const char *remote, GString *replies)
{
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == '\n') {
            reply(reader, remote, replies);
            *reader = (TdadLircdReader){0};
        } else if (reader->length < TDAD_LIRCD_LINE_MAX) {
            reader->line[reader->length++] = bytes[i];
        } else {
            reader->overlong = true;
        }
    }
}
