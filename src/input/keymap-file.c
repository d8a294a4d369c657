/* Converts keymap files to a TdadKeymap, and a TdadKeymap to a file. */
#include "input/keymap-file.h"

#include <errno.h>
#include <linux/input-event-codes.h>
#include <string.h>

#include "base/error.h"
#include "base/punctuation.h"
#include "base/resource.h"
#include "base/text.h"
#include "input/key-names.h"
#include "input/keymap-plain.h"
#include "input/toml.h"

enum {
    FILE_SIZE_MAX = 1024 * 1024
};

/* The folders with named keymaps. As in ir-keytable, the administrator's folder comes first. */
static const char *const folders[] = {"/etc/rc_keymaps", "/usr/lib/udev/rc_keymaps",
                                      "/lib/udev/rc_keymaps"};

typedef struct {
    const char *origin;
    TdadKeymap *keymap; /* the mappings from this file only */
    unsigned usable;
    unsigned impossible;
    unsigned first_impossible_line;
    const TdadToml *first_unknown; /* the first field that is not part of the format */
    GError **error;
} Load;

G_GNUC_PRINTF(4, 5)
static bool fail(Load *load, const TdadToml *where, TdadError code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    tdad_toml_set_error(load->error, code, load->origin, where->line, format, arguments);
    va_end(arguments);
    return false;
}

static bool refuse_protocol(Load *load, const TdadToml *where, const char *protocol)
{
    return fail(load, where, TDAD_ERROR_NOT_SUPPORTED,
                "the TDA9951 cannot decode the protocol '%.40s'; it decodes only RC5 and RC6 mode "
                "0, so use a remote that sends one of those",
                protocol);
}

/* Parses a number as rc_keymap(5) specifies: "0x" starts a hexadecimal one and "0" an octal one. */
static bool parse_number(const char *text, uint64_t *number)
{
    char *end;

    errno = 0;
    *number = g_ascii_strtoull(text, &end, 0);
    return g_ascii_isdigit(*text) && !*end && errno == 0;
}

static bool read_key(Load *load, const TdadToml *entry, uint16_t *key)
{
    g_autoptr(GError) cause = NULL;
    uint64_t number;

    *key = KEY_RESERVED;
    if (!entry->text)
        return fail(load, entry, TDAD_ERROR_INVALID_CONFIGURATION,
                    "%.40s needs a key name in quotes, such as \"KEY_UP\"", entry->key);
    if (entry->kind == TDAD_TOML_WORD && g_ascii_isdigit(*entry->text))
        return fail(load, entry, TDAD_ERROR_INVALID_CONFIGURATION,
                    "%.40s = %.40s could be a key's label or its code; write a key name in quotes, "
                    "such as \"KEY_2\"",
                    entry->key, entry->text);
    if (tdad_text_same_name(entry->text, "KEY_RESERVED"))
        return true;
    if (parse_number(entry->text, &number)) {
        /* As in ir-keytable, a number in quotes is a key code: "2" means KEY_1. */
        *key = (uint16_t)MIN(number, KEY_MAX);
        return tdad_key_name(*key) ||
               fail(load, entry, TDAD_ERROR_INVALID_CONFIGURATION,
                    "no key has the code %.40s; write its name", entry->text);
    }
    return tdad_key_parse(entry->text, key, &cause) ||
           fail(load, entry, TDAD_ERROR_INVALID_CONFIGURATION, "%s", cause->message);
}

static bool read_entry(Load *load, const TdadToml *entry, bool rc6)
{
    TdadScancode scancode;
    uint64_t number;
    uint16_t key;
    uint16_t earlier;

    if (!parse_number(entry->key, &number))
        return fail(load, entry, TDAD_ERROR_INVALID_CONFIGURATION,
                    "'%.40s' is no scancode; write address and command as in 0x1e3b", entry->key);
    /*
     * The kernel produces scancodes of over 16 bits only for variants that the chip cannot decode.
     */
    if (number > UINT16_MAX)
        return refuse_protocol(load, entry, rc6 ? "rc6 mode 6A" : "rc5x_20");
    if (!read_key(load, entry, &key))
        return false;

    scancode = (TdadScancode){rc6, (uint8_t)(number >> 8), (uint8_t)number};
    if (!tdad_scancode_is_possible(scancode)) {
        if (load->impossible++ == 0)
            load->first_impossible_line = entry->line;
        return true;
    }
    earlier = tdad_keymap_lookup(load->keymap, scancode);
    if (earlier != KEY_RESERVED && earlier != key)
        return fail(load, entry, TDAD_ERROR_INVALID_CONFIGURATION,
                    "%.40s is already %s; remove one of them", entry->key, tdad_key_name(earlier));
    tdad_keymap_set(load->keymap, scancode, key);
    load->usable++;
    return true;
}

static bool is_known_field(const char *key)
{
    return g_ascii_strcasecmp(key, "name") == 0 || g_ascii_strcasecmp(key, "protocol") == 0 ||
           g_ascii_strcasecmp(key, "variant") == 0;
}

/*
 * An unknown field is ignored, as in ir-keytable, and gets a warning. An unknown table is an error,
 * because the scancodes under a misspelt heading would be lost.
 */
static bool check_tables(Load *load, const TdadToml *table, const TdadToml *known)
{
    for (unsigned i = 0; i < table->members->len; i++) {
        const TdadToml *member = g_ptr_array_index(table->members, i);
        const TdadToml *inner = member->members->len ? member->members->pdata[0] : NULL;

        if (member != known && inner && (member->by_key || inner->by_key))
            return fail(load, member, TDAD_ERROR_INVALID_CONFIGURATION,
                        "'%.40s' is no part of a keymap; its headings are [[protocols]] and "
                        "[protocols.scancodes]",
                        member->key);
        if (member != known && !load->first_unknown && !is_known_field(member->key))
            load->first_unknown = member;
    }
    return true;
}

static bool is_rc6(const char *protocol)
{
    return tdad_text_same_name(protocol, "rc6") || tdad_text_same_name(protocol, "rc6_0");
}

static bool read_protocol(Load *load, const TdadToml *table)
{
    const TdadToml *protocol = tdad_toml_get(table, "protocol");
    const TdadToml *variant = tdad_toml_get(table, "variant");
    const TdadToml *scancodes = tdad_toml_get(table, "scancodes");
    bool rc6;

    if (!protocol || !protocol->text)
        return fail(load, table, TDAD_ERROR_INVALID_CONFIGURATION,
                    "[[protocols]] needs protocol = \"rc5\" or \"rc6\"");
    rc6 = is_rc6(protocol->text);
    if (!rc6 && !tdad_text_same_name(protocol->text, "rc5"))
        return refuse_protocol(load, protocol, protocol->text);
    if (variant && variant->text && !tdad_text_same_name(variant->text, rc6 ? "rc6_0" : "rc5"))
        return refuse_protocol(load, variant, variant->text);
    if (!scancodes || scancodes->kind != TDAD_TOML_TABLE)
        return fail(load, table, TDAD_ERROR_INVALID_CONFIGURATION,
                    "[[protocols]] needs a [protocols.scancodes] table after it");

    for (unsigned i = 0; i < scancodes->members->len; i++) {
        if (!read_entry(load, g_ptr_array_index(scancodes->members, i), rc6))
            return false;
    }
    return check_tables(load, table, scancodes);
}

static bool check_not_empty(Load *load, const TdadToml *where, const char *example)
{
    if (load->usable == 0 && load->impossible > 0)
        return fail(load, &(TdadToml){.line = load->first_impossible_line},
                    TDAD_ERROR_INVALID_CONFIGURATION,
                    "none of the scancodes is RC5, whose addresses end at 0x1f and commands at "
                    "0x7f; check the protocol");
    return load->usable > 0 || fail(load, where, TDAD_ERROR_INVALID_CONFIGURATION,
                                    "there are no scancodes; add lines like %s", example);
}

static bool read_root(Load *load, const TdadToml *root)
{
    const TdadToml *protocols = tdad_toml_get(root, "protocols");

    if (!protocols || protocols->kind != TDAD_TOML_ARRAY)
        return fail(load, protocols ? protocols : root, TDAD_ERROR_INVALID_CONFIGURATION,
                    "a keymap starts with [[protocols]]; see rc_keymap(5)");
    for (unsigned i = 0; i < protocols->members->len; i++) {
        if (!read_protocol(load, g_ptr_array_index(protocols->members, i)))
            return false;
    }
    return check_tables(load, root, protocols) &&
           check_not_empty(load, protocols, "0x0c = \"KEY_POWER\"");
}

/* The protocols that the heading of a plain keymap lists. Its scancodes belong to each of them. */
typedef struct {
    bool rc5;
    bool rc6;
} PlainProtocols;

static bool read_plain_heading(Load *load, const TdadToml *where, char *const *names,
                               PlainProtocols *protocols)
{
    for (char *const *name = names; *name; name++) {
        protocols->rc5 |= tdad_text_same_name(*name, "rc5");
        protocols->rc6 |= is_rc6(*name);
    }
    return protocols->rc5 || protocols->rc6 || refuse_protocol(load, where, names[0]);
}

static bool read_plain_line(Load *load, const char *line, unsigned number,
                            PlainProtocols *protocols)
{
    const bool known = protocols->rc5 || protocols->rc6;
    g_auto(GStrv) words = tdad_plain_keymap_words(line);
    g_auto(GStrv) names = known ? NULL : tdad_plain_keymap_protocols(line);
    const TdadToml entry = {TDAD_TOML_STRING, number, words[0], words[0] ? words[1] : NULL};

    if (!words[0])
        return !names || read_plain_heading(load, &entry, names, protocols);
    if (!known)
        return fail(load, &entry, TDAD_ERROR_INVALID_CONFIGURATION,
                    "the keymap does not name its protocol; start it with a line like "
                    "'# table NAME, type: RC5'");
    if (!words[1])
        return fail(load, &entry, TDAD_ERROR_INVALID_CONFIGURATION,
                    "%.40s needs a key name after it, such as KEY_UP", words[0]);
    if (words[2])
        return fail(load, &entry, TDAD_ERROR_INVALID_CONFIGURATION,
                    "'%.40s' follows the key name; write one scancode and one key on each line",
                    words[2]);
    return (!protocols->rc6 || read_entry(load, &entry, true)) &&
           (!protocols->rc5 || read_entry(load, &entry, false));
}

static bool read_plain(Load *load, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    PlainProtocols protocols = {0};

    for (unsigned i = 0; lines[i]; i++)
        if (!read_plain_line(load, lines[i], i + 1, &protocols))
            return false;
    return check_not_empty(load, &(TdadToml){.line = 1}, "0x0c KEY_POWER");
}

static void add_warnings(const Load *load, GPtrArray *warnings)
{
    if (load->impossible > 0)
        g_ptr_array_add(
            warnings, g_strdup_printf("%s:%u: no RC5 remote can send this scancode (addresses "
                                      "end at 0x1f, commands at 0x7f); %u such are left out",
                                      load->origin, load->first_impossible_line, load->impossible));
    if (load->first_unknown) {
        g_autofree char *key = tdad_text_escape(load->first_unknown->key);

        g_ptr_array_add(
            warnings, g_strdup_printf("%s:%u: unknown key %s is ignored; [[protocols]] takes name, "
                                      "protocol and variant, and scancodes belong under "
                                      "[protocols.scancodes]",
                                      load->origin, load->first_unknown->line, key));
    }
}

bool tdad_keymap_parse(TdadKeymap *keymap, const char *text, const char *origin, GPtrArray *notes,
                       GError **error)
{
    const bool plain = tdad_plain_keymap_detect(text);
    g_autoptr(TdadToml) root = plain ? NULL : tdad_toml_parse(text, origin, error);
    g_autoptr(TdadKeymap) own = tdad_keymap_new();
    g_autoptr(GArray) scancodes = NULL;
    Load load = {.origin = origin, .keymap = own, .error = error};

    if (plain ? !read_plain(&load, text) : !root || !read_root(&load, root))
        return false;
    if (notes)
        add_warnings(&load, notes);

    scancodes = tdad_keymap_list_with_reserved(own);
    for (unsigned i = 0; i < scancodes->len; i++) {
        const TdadScancode scancode = g_array_index(scancodes, TdadScancode, i);

        tdad_keymap_set(keymap, scancode, tdad_keymap_lookup(own, scancode));
    }
    return true;
}

bool tdad_keymap_load(TdadKeymap *keymap, const char *path, GPtrArray *notes, GError **error)
{
    g_autofree char *text = tdad_text_read_file(path, FILE_SIZE_MAX, error);

    return text && tdad_keymap_parse(keymap, text, path, notes, error);
}

bool tdad_keymap_load_named(TdadKeymap *keymap, const char *name, GPtrArray *notes, GError **error)
{
    g_autofree char *file = g_strconcat(name, ".toml", NULL);
    g_autofree char *resource = g_strconcat("keymaps/", file, NULL);
    g_autofree char *shown = tdad_text_escape(file);
    const char *built_in = tdad_resource_text(resource);
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *folded = tdad_punctuation_fold(valid);
    g_autofree char *plain = g_ascii_strdown(folded, -1);

    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *path = g_build_filename(folders[i], file, NULL);

        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return tdad_keymap_load(keymap, path, notes, error);
    }
    if (built_in)
        return tdad_keymap_parse(keymap, built_in, file, notes, error);
    /* Keymap files in ir-keytable's older plain-text form have no file name suffix. */
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *path = g_build_filename(folders[i], name, NULL);

        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return tdad_keymap_load(keymap, path, notes, error);
    }
    /* The installed keymaps have lower-case ASCII names, so "RC5–TV" can only mean rc5-tv. */
    if (!g_str_equal(plain, name))
        return tdad_keymap_load_named(keymap, plain, notes, error);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                "there is no %s in %s or %s; give a path, install ir-keytable, or use the built-in "
                "rc5-tv or rc6-tv",
                shown, folders[0], folders[1]);
    return false;
}

static void append_quoted(GString *file, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    g_string_append_c(file, '"');
    for (const char *at = valid; *at; at++) {
        if (g_ascii_iscntrl(*at))
            g_string_append_printf(file, "\\u%04x", *at);
        else
            g_string_append_printf(file, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
    }
    g_string_append_c(file, '"');
}

char *tdad_keymap_format(const TdadKeymap *keymap, const char *name)
{
    g_autoptr(GArray) scancodes = tdad_keymap_list_with_reserved(keymap);
    GString *file = g_string_new(NULL);

    for (unsigned i = 0; i < scancodes->len; i++) {
        const TdadScancode scancode = g_array_index(scancodes, TdadScancode, i);
        const uint16_t key = tdad_keymap_lookup(keymap, scancode);

        if (i == 0 || scancode.rc6 != g_array_index(scancodes, TdadScancode, i - 1).rc6) {
            g_string_append(file, i == 0 ? "[[protocols]]\nname = " : "\n[[protocols]]\nname = ");
            append_quoted(file, name);
            g_string_append_printf(
                file, "\nprotocol = \"%s\"\nvariant = \"%s\"\n[protocols.scancodes]\n",
                tdad_scancode_protocol(scancode), scancode.rc6 ? "rc6_0" : "rc5");
        }
        g_string_append_printf(file, "0x%02x%02x = \"%s\"\n", scancode.address, scancode.command,
                               key == KEY_RESERVED ? "KEY_RESERVED" : tdad_key_name(key));
    }
    return g_string_free(file, FALSE);
}
