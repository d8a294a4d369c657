/*
 * Tests configurations, keymaps, layouts and quirks files in the forms in which editors and people
 * save them. Each form must be read like the clean file, or be refused with its line, value and
 * remedy.
 */
#include "base/text.h"
#include "cec/device/config.h"
#include "cec/line/addresses.h"
#include "chip/config.h"
#include "display/layout-file.h"
#include "input/key-names.h"
#include "input/keymap-file.h"
#include "keys/infrared-config.h"
#include "support/files.h"
#include "support/match.h"

/* Loads a file of one kind and appends the values that were read to `out`. */
typedef bool (*Describe)(const char *path, GString *out, GError **error);

typedef struct {
    const char *name;
    Describe describe;
    const char *clean;
    const char *meaning;
} Kind;

/* A change to the clean file: every `from` is replaced by `to`, and the text is then encoded. */
typedef struct {
    const char *name;
    const char *from;
    const char *to;
    const char *encoding; /* NULL leaves the bytes as they are */
    const char *head;     /* put before the text, before it is encoded */
    const char *tail;     /* put after the encoded text */
    size_t tail_length;
    const char *error; /* a pattern, if the form must be refused */
} Form;

typedef struct {
    const Kind *kind;
    const Form *form;
} Case;

static void describe_buttons(const TdadKeymap *keymap, GString *out)
{
    g_autoptr(GArray) codes = tdad_keymap_list(keymap);

    for (unsigned i = 0; i < codes->len; i++) {
        const TdadScancode code = g_array_index(codes, TdadScancode, i);

        g_string_append_printf(out, " %s:%02x%02x=%s", tdad_scancode_protocol(code), code.address,
                               code.command, tdad_key_name(tdad_keymap_lookup(keymap, code)));
    }
}

static bool describe_config(const char *path, GString *out, GError **error)
{
    g_autoptr(TdadKeyFile) file = tdad_key_file_load(path, error);
    const GPtrArray *groups = file ? tdad_key_file_sections(file) : NULL;
    TdadSection *group = groups && groups->len ? groups->pdata[0] : NULL;
    g_auto(TdadChipConfig) chip = {0};
    TdadCecDeviceConfig device = {0};
    TdadCecAddressConfig cec;
    g_auto(GStrv) unknown = NULL;
    const bool valid = group && tdad_chip_config_read(&chip, group, error) &&
                       tdad_cec_address_config_read(&cec, group, error) &&
                       tdad_cec_device_config_read(&device, group, error);

    tdad_cec_device_config_clear(&device);
    if (!valid)
        return false;
    unknown = tdad_section_unknown_keys(group);
    g_string_append_printf(out, "%s %s %02x %04x types=%u name=%s deck=%d unknown=%u",
                           tdad_section_name(group), chip.bus, chip.address, cec.physical,
                           cec.count, device.name, device.deck_control, g_strv_length(unknown));
    return true;
}

static bool describe_keymap(const char *path, GString *out, GError **error)
{
    g_autoptr(TdadKeymap) loaded = tdad_keymap_new();
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);

    if (!tdad_keymap_load(loaded, path, warnings, error))
        return false;
    g_assert_cmpuint(warnings->len, ==, 0);
    describe_buttons(loaded, out);
    return true;
}

static bool describe_layout(const char *path, GString *out, GError **error)
{
    g_autoptr(TdadLayout) layout = tdad_layout_load(path, error);
    TdadSegments segments = {0};
    g_autofree char *hex = NULL;

    if (!layout)
        return false;
    /* `source` is sent to clients as a D-Bus string, so it must be UTF-8. */
    g_assert_true(g_utf8_validate(layout->source, -1, NULL));
    tdad_layout_draw(layout, "1780", &segments);
    for (unsigned i = 0; i < layout->indicators->len; i++) {
        const TdadIndicator *indicator = &g_array_index(layout->indicators, TdadIndicator, i);

        tdad_indicator_draw(indicator, true, &segments);
        g_string_append_printf(out, "%s ", indicator->name);
    }
    hex = tdad_text_format_hex(segments.bytes, layout->size);
    g_string_append(out, hex);
    return true;
}

static bool describe_quirks(const char *path, GString *out, GError **error)
{
    g_autoptr(GPtrArray) all = tdad_cec_quirks_load(path, error);
    const TdadCecQuirks *quirks = all ? all->pdata[0] : NULL;

    if (!quirks)
        return false;
    g_string_append_printf(out, "%s %06x", quirks->name, quirks->vendor);
    for (unsigned i = 0; i < quirks->rules->len; i++) {
        const TdadCecQuirkRule *rule = &g_array_index(quirks->rules, TdadCecQuirkRule, i);
        g_autofree char *hex = tdad_text_format_hex(rule->pattern.bytes, rule->pattern.length);

        g_string_append_printf(out, " %s/%x>%d", hex, rule->wildcards, rule->action);
    }
    return true;
}

static const Kind config = {
    "configuration",
    describe_config,
    "# note\n[Device hdmi0]\nBus=/dev/i2c-1\nAddress=0x35 # note\nPhysicalAddress=1.1.0.0\n"
    "DeviceTypes=playback tuner\nDeckControl=no\nOsdName=\"Tom's TV-box\"\n",
    "hdmi0 /dev/i2c-1 35 1100 types=2 name=Tom's TV-box deck=0 unknown=0",
};
static const Kind keymap = {
    "keymap",
    describe_keymap,
    "# note\n[[protocols]]\nname=\"sofa\"\nprotocol=\"rc-5\" # note\n[protocols.scancodes]\n"
    "0x1e0c=\"KEY_POWER\"\n0x1e10=\"KEY_UP\"\n",
    " rc5:1e0c=KEY_POWER rc5:1e10=KEY_UP",
};
static const Kind layout = {
    "layout",
    describe_layout,
    "# note\n[Display]\nGrids=2 # note\nSegmentsPerGrid=8\n[Characters]\nFont=\"7-segment\"\n"
    "Positions=1-2\nA=1\nB=2\nC=3\nD=4\nE=5\nF=6\nG=7\n[Indicators]\nred-led=2:8\n",
    "red-led 06:87",
};
static const Kind quirks = {
    "quirks",
    describe_quirks,
    "# note\n[Vendor Acme]\nId=0x123456 # note\n[Rule sofa]\nReceive=89 04 xx\n"
    "Action=\"report-power\"\n",
    "Acme 123456 00:89:04:00/8>3",
};

#define BOM "\ufeff"
#define TAIL(bytes) .tail = (bytes), .tail_length = sizeof(bytes) - 1

/* These apply to every kind of file. */
static const Form forms[] = {
    {.name = "clean"},
    {"latin-1-comments", "note", "K\374che, caf\351", .encoding = NULL},
    {"shift-jis-comments", "note", "\x95\x5c\x8e\xa6\x95\x5c", .encoding = NULL},
    {"utf-8-mark", .head = BOM},
    {"two-marks", .head = BOM BOM},
    {"utf-16le", .encoding = "UTF-16LE"},
    {"utf-16be", .encoding = "UTF-16BE"},
    {"utf-16le-mark", "note", "📺", .encoding = "UTF-16LE", .head = BOM},
    {"utf-16be-mark", "\n", "\r\n", .encoding = "UTF-16BE", .head = BOM},
    {"utf-16-after-wide-space", .encoding = "UTF-16LE", .head = "\u3000"},
    {"utf-16-after-zero-width-space", .encoding = "UTF-16BE", .head = "\u200b"},
    {"utf-16-with-added-newline", .encoding = "UTF-16LE", .head = BOM, TAIL("\n")},
    {"utf-16-with-nul", .encoding = "UTF-16LE", TAIL("\0\0")},
    {"utf-32le", .encoding = "UTF-32LE"},
    {"utf-32be", .encoding = "UTF-32BE"},
    {"utf-32le-mark", "note", "📺", .encoding = "UTF-32LE", .head = BOM},
    {"utf-32be-mark", .encoding = "UTF-32BE", .head = BOM},
    {"cr", "\n", "\r", .encoding = NULL},
    {"cr-cr-lf", "\n", "\r\r\n", .encoding = NULL},
    {"ctrl-z", TAIL("\x1a")},
    {"ctrl-z-then-more", TAIL("\x1a# more\n")},
    {"nul-padding", TAIL("\x1a\0\0\0\0\0")},
    {"indented", "\n", " \n\t \u00a0", .encoding = NULL},
    {"joined-files", "\n", "\n" BOM, .encoding = NULL},
    {"no-break-spaces", " ", "\u00a0", .encoding = NULL},
    {"narrow-spaces-around-equals", "=", "\u202f=\u2009", .encoding = NULL},
    {"zero-width-characters", "=", "\u200b\u200e=\u2060", .encoding = NULL},
    {"soft-hyphens", "-", "-\u00ad", .encoding = NULL},
    {"en-dashes", "-", "–", .encoding = NULL},
    {"minus-signs", "-", "−", .encoding = NULL},
    {"closing-quotes-only", "\"", "”", .encoding = NULL},
    {"mixed-quotes", "=\"", "=“", .encoding = NULL},
    {"low-quotes", "=\"", "=„", .encoding = NULL},
    {"full-width-equals", "=", "＝", .encoding = NULL},
    {"code-fence", .head = "```ini\n", TAIL("```\n")},
    {"nul-inside", TAIL("\0\0a=1\n"), .error = "*file:*: *NUL byte*UTF-8*"},
    {"utf-16-cut-short", .encoding = "UTF-16LE", TAIL("a"), .error = "*file:*: *cut short*"},
};

#define FORM(name, from, to, pattern) (&(const Form){name, from, to, .error = (pattern)})

static const Case special_cases[] = {
    {&config, FORM("curly-apostrophe", "'", "’", NULL)},
    {&config, FORM("full-width-comma", "k t", "k，t", NULL)},
    {&config, FORM("latin-1-value", "Tom's", "K\374che",
                   "*file:8: OsdName=\"K\\xfcche TV-box\": byte 0xfc *save the file as UTF-8")},
    {&config, FORM("latin-1-key", "Bus", "B\374s", "*file:3: B\\xfcs=*save the file as UTF-8")},
    {&config, FORM("full-stop", "=no", "=No.", NULL)},
    {&config, FORM("full-width-letters", "=no", "=ｎｏ", NULL)},
    {&config,
     FORM("accent-in-osd-name", "Tom's", "Zoë", "*file:8: OsdName=Zoë*character 3*replace it*")},
    {&keymap, FORM("latin-1-name", "sofa", "K\374che", NULL)},
    {&keymap, FORM("shift-jis-name", "sofa", "\x95\x5c\x8e\xa6\x95\x5c", NULL)},
    {&keymap, FORM("shift-jis-name-that-ends-like-utf-8", "sofa", "\x8f\xd6\x95\x5c", NULL)},
    {&keymap, FORM("capital-heading", "[[protocols", "[[Protocols", NULL)},
    {&keymap, FORM("capital-subheading", "protocols.scancodes", "PROTOCOLS.Scancodes", NULL)},
    {&keymap, FORM("capital-field", "protocol=", "Protocol=", NULL)},
    {&keymap, FORM("unquoted-name", "\"KEY_UP\"", "KEY_UP", NULL)},
    {&keymap, FORM("semicolon-comments", "#", ";", NULL)},
    {&keymap, FORM("repeated-line", "0x1e10", "0x1e10='KEY_UP'\n0x1e10", NULL)},
    {&keymap, FORM("unquoted-number", "\"KEY_UP\"", "2", "*file:7: 0x1e10 = 2 could *KEY_2*")},
    {&keymap, FORM("windows-1252-quotes", "\"KEY_UP\"", "\x93KEY_UP\x94",
                   "*file:7: *\\x93KEY_UP\\x94*save the file as UTF-8")},
    {&layout, FORM("spaces-in-a-range", "1-2", "1 – 2", NULL)},
    {&layout, FORM("spaces-in-a-place", "2:8", "2: 8", NULL)},
    {&quirks, FORM("latin-1-rule-name", "sofa", "K\374che", NULL)},
};

static void save(const char *path, const char *clean, const Form *form)
{
    g_autoptr(GString) text = g_string_new(clean);

    if (form->from)
        g_assert_cmpuint(g_string_replace(text, form->from, form->to, 0), >, 0);
    g_string_prepend(text, form->head ? form->head : "");
    if (form->encoding) {
        gsize length;
        g_autofree char *bytes =
            g_convert(text->str, -1, form->encoding, "UTF-8", NULL, &length, NULL);

        g_assert_nonnull(bytes);
        g_string_append_len(g_string_truncate(text, 0), bytes, (gssize)length);
    }
    g_string_append_len(text, form->tail, (gssize)form->tail_length);
    g_assert_true(g_file_set_contents_full(path, text->str, (gssize)text->len,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
}

static void test_form(gconstpointer data)
{
    const Case *each = data;
    g_autofree char *folder = test_folder_new();
    g_autofree char *path = g_build_filename(folder, "file", NULL);
    g_autoptr(GString) meaning = g_string_new(NULL);
    g_autoptr(GError) error = NULL;

    save(path, each->kind->clean, each->form);
    each->kind->describe(path, meaning, &error);
    test_folder_remove(folder);
    if (each->form->error ? !error || !g_pattern_match_simple(each->form->error, error->message)
                          : !g_str_equal(meaning->str, each->kind->meaning))
        g_test_fail_printf("the result is: %s", error ? error->message : meaning->str);
}

/* A dash or a no-break space in a file's name is part of that name. */
static void test_file_names(void)
{
    g_autofree char *folder = test_folder_new();
    g_autofree char *origin = g_build_filename(folder, "tdad.conf", NULL);
    g_autoptr(TdadKeyFile) file = tdad_key_file_parse(
        "[Device a]\nKeymaps=RC6–TV, a–b\u00a0c.TOML\nLircdSocket=/run/a–b\u00a0c", origin, NULL);
    TdadSection *group = tdad_key_file_sections(file)->pdata[0];
    g_autofree char *socket = tdad_section_get_path(group, "LircdSocket");
    g_auto(TdadInfraredConfig) infrared = {0};
    g_autoptr(GString) buttons = g_string_new(NULL);
    g_autoptr(GError) error = NULL;

    g_assert_cmpstr(socket, ==, "/run/a–b\u00a0c");
    test_file_write(folder, "a–b\u00a0c.TOML", keymap.clean);
    tdad_infrared_config_read(&infrared, group, &error);
    test_folder_remove(folder);
    g_assert_no_error(error);
    describe_buttons(infrared.keymap, buttons);
    test_assert_match(buttons->str, " rc5:1e0c=KEY_POWER *rc6:0058=KEY_UP*");
}

static void add_case(Case each)
{
    g_autofree char *path = g_strdup_printf("/saved-files/%s/%s", each.kind->name, each.form->name);

    g_test_add_data_func_full(path, g_memdup2(&each, sizeof each), test_form, g_free);
}

int main(int argc, char **argv)
{
    const Kind *const kinds[] = {&config, &keymap, &layout, &quirks};

    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        for (size_t j = 0; j < G_N_ELEMENTS(forms); j++)
            add_case((Case){kinds[i], &forms[j]});
    for (size_t i = 0; i < G_N_ELEMENTS(special_cases); i++)
        add_case(special_cases[i]);
    g_test_add_func("/saved-files/file-names-are-taken-as-written", test_file_names);
    return g_test_run();
}
