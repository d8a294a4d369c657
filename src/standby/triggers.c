/* Parses trigger names, and refuses lists that do not fit the chip's tables. */
#include "standby/triggers.h"

#include "base/error.h"
#include "base/text.h"
#include "cec/protocol/compose.h"
#include "cec/protocol/key-words.h"
#include "input/key-names.h"

enum {
    NAME_LIMIT = 100,
    /*
     * The most trigger names that one list may have. This bounds the work of parsing, and is far
     * more than fit in the chip's tables, even with duplicates.
     */
    NAMES_LIMIT = 100,
};

/*
 * The default wake triggers. These CEC messages mean that the user has selected a TV input, has
 * pressed a key for this box, or needs it as a screen or speaker.
 */
static const char *const default_wake[] = {
    "cec:set-stream-path", "cec:user-control-pressed",      "cec:play", "cec:image-view-on",
    "cec:text-view-on",    "cec:system-audio-mode-request", NULL,
};

/* Adds the triggers that `text` stands for to `list`, and returns the canonical form of `text`. */
typedef char *(*Parser)(TdadTriggerList *list, const char *text, const TdadTriggerRules *rules,
                        GError **error);

static char *parse_cec(TdadTriggerList *list, const char *text, const TdadTriggerRules *rules,
                       GError **error);
static char *parse_infrared(TdadTriggerList *list, const char *text, const TdadTriggerRules *rules,
                            GError **error);
static char *parse_panel(TdadTriggerList *list, const char *text, const TdadTriggerRules *rules,
                         GError **error);

static const struct {
    const char *name;
    Parser parse;
    size_t limit;
    const char *counted;
} kinds[] = {
    [TDAD_TRIGGER_KIND_CEC] = {"cec", parse_cec, TDAD_TRIGGER_SLOTS, "CEC opcodes"},
    [TDAD_TRIGGER_KIND_INFRARED] = {"infrared", parse_infrared, TDAD_INFRARED_TRIGGERS_MAX,
                                    "infrared codes (a key's name counts all codes that it has)"},
    [TDAD_TRIGGER_KIND_PANEL] = {"panel", parse_panel, TDAD_TRIGGER_SLOTS, "panel keys"},
};

static char *refuse(GError **error, const char *reason)
{
    g_set_error_literal(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT, reason);
    return NULL;
}

bool tdad_trigger_list_has(const TdadTriggerList *list, const TdadTrigger *trigger)
{
    for (size_t i = 0; i < list->count; i++) {
        const TdadTrigger *item = &list->items[i];

        if (item->kind == trigger->kind && item->code == trigger->code &&
            item->address == trigger->address && item->rc6 == trigger->rc6)
            return true;
    }
    return false;
}

bool tdad_trigger_may_be_ignored(const TdadTrigger *trigger, TdadUnusedCode unused_code)
{
    return unused_code != TDAD_UNUSED_CODE_0 && (trigger->code == 1 || trigger->address == 1);
}

static bool add(TdadTriggerList *list, TdadTrigger trigger, GError **error)
{
    size_t taken = 0;

    if (tdad_trigger_list_has(list, &trigger))
        return true;
    for (size_t i = 0; i < list->count; i++)
        taken += list->items[i].kind == trigger.kind;
    if (taken == kinds[trigger.kind].limit) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_LIMIT_EXCEEDED,
                    "the chip has room for %zu %s in each list; leave one out", taken,
                    kinds[trigger.kind].counted);
        return false;
    }
    list->items[list->count++] = trigger;
    return true;
}

static bool parse_byte(const char *text, uint8_t *byte, GError **error)
{
    int64_t number;

    if (!tdad_text_parse_number(text, &number, error))
        return false;
    if (number < 0 || number > UINT8_MAX) {
        refuse(error, "a number here is 0 to 255");
        return false;
    }
    *byte = (uint8_t)number;
    return true;
}

static bool is_decimal(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

static char *parse_cec(TdadTriggerList *list, const char *text, const TdadTriggerRules *rules,
                       GError **error)
{
    TdadTrigger trigger = {.kind = TDAD_TRIGGER_KIND_CEC};
    const TdadCecOpcode *opcode;

    if (is_decimal(text))
        return refuse(error, "that could be hex or decimal; write 0x before it, or give the name");
    if (g_ascii_isdigit(*text)) {
        if (!parse_byte(text, &trigger.code, error))
            return NULL;
        opcode = tdad_cec_opcode_find(trigger.code);
    } else if ((opcode = tdad_cec_opcode_parse(text, error))) {
        trigger.code = opcode->code;
    } else {
        return NULL;
    }
    if (!add(list, trigger, error))
        return NULL;
    if (!opcode)
        return g_strdup_printf("0x%02x", trigger.code);
    return g_strdelimit(g_ascii_strdown(opcode->name, -1), " ", '-');
}

static bool add_scancode(TdadTriggerList *list, TdadScancode code, GError **error)
{
    return add(list,
               (TdadTrigger){TDAD_TRIGGER_KIND_INFRARED, code.command, code.address, code.rc6},
               error);
}

static char *parse_scancode(TdadTriggerList *list, const char *text, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ":", 0);
    TdadScancode code = {.rc6 = tdad_text_same_name(parts[0], "rc6")};

    if (g_strv_length(parts) != 3 || !(code.rc6 || tdad_text_same_name(parts[0], "rc5")))
        return refuse(error, "a code is rc5:ADDRESS:COMMAND or rc6:ADDRESS:COMMAND");
    if (!parse_byte(g_strstrip(parts[1]), &code.address, error) ||
        !parse_byte(g_strstrip(parts[2]), &code.command, error))
        return NULL;
    if (!tdad_scancode_is_possible(code))
        return refuse(error, "RC5 has addresses up to 31 and commands up to 127");
    if (!add_scancode(list, code, error))
        return NULL;
    return g_strdup_printf("%s:%u:%u", tdad_scancode_protocol(code), code.address, code.command);
}

static char *canonical_key_name(uint16_t key, const char *text)
{
    return g_strdup(tdad_key_name(key) ? tdad_key_name(key) : text);
}

static char *parse_infrared(TdadTriggerList *list, const char *text, const TdadTriggerRules *rules,
                            GError **error)
{
    g_autoptr(GArray) codes = NULL;
    TdadKeyMeanings meanings;
    const uint16_t *key = meanings.keys;

    if (strchr(text, ':'))
        return parse_scancode(list, text, error);
    if (!tdad_key_meanings_parse(text, &meanings, error))
        return NULL;
    while ((codes = tdad_keymap_find(rules->keymap, *key))->len == 0 && *++key)
        g_array_unref(codes);
    if (codes->len == 0)
        return refuse(error, "no file in Keymaps has that key; add one that has, or give the code, "
                             "as in infrared:rc5:0:12");
    for (unsigned i = 0; i < codes->len; i++)
        if (!add_scancode(list, g_array_index(codes, TdadScancode, i), error))
            return NULL;
    return canonical_key_name(*key, text);
}

static char *parse_panel(TdadTriggerList *list, const char *text, const TdadTriggerRules *rules,
                         GError **error)
{
    TdadTrigger trigger = {.kind = TDAD_TRIGGER_KIND_PANEL};
    TdadKeyMeanings meanings;
    const uint16_t *key = meanings.keys;
    uint16_t named;

    if (is_decimal(text)) {
        if (!parse_byte(text, &trigger.code, NULL) || trigger.code < 1 ||
            trigger.code > TDAD_PANEL_KEYS)
            return refuse(error, "panel keys are numbered 1 to 10");
        return add(list, trigger, error) ? g_strdup_printf("%u", trigger.code) : NULL;
    }
    if (!tdad_key_meanings_parse(text, &meanings, error))
        return NULL;
    while (key[1] && !tdad_keypad_config_find(rules->keypad, *key))
        key++;
    named = tdad_keypad_config_find(rules->keypad, *key);
    if (!named)
        return refuse(error, "no panel key has that name; name one, as with PanelKey1, or give its "
                             "number, as in panel:1");
    for (trigger.code = 1; trigger.code <= TDAD_PANEL_KEYS; trigger.code++)
        if ((named & 1U << (trigger.code - 1)) && !add(list, trigger, error))
            return NULL;
    return canonical_key_name(*key, text);
}

static bool has_unused_code(const TdadTriggerList *list, TdadUnusedCode unused_code, GError **error)
{
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].code == 0 ||
            (list->items[i].code == 1 && unused_code == TDAD_UNUSED_CODE_1)) {
            g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                        "the chip may take code %u for an unused slot; choose another trigger",
                        list->items[i].code);
            return true;
        }
    }
    return false;
}

static char *parse_trigger(TdadTriggerList *list, const char *name, const TdadTriggerRules *rules,
                           GError **error)
{
    g_auto(GStrv) parts = g_strsplit(name, ":", 2);

    if (strlen(name) > NAME_LIMIT)
        return refuse(error, "no trigger has so long a name");
    for (size_t i = 0; i < G_N_ELEMENTS(kinds) && g_strv_length(parts) == 2; i++) {
        if (tdad_text_same_name(parts[0], kinds[i].name)) {
            g_autofree char *rest = kinds[i].parse(list, g_strstrip(parts[1]), rules, error);

            return rest ? g_strconcat(kinds[i].name, ":", rest, NULL) : NULL;
        }
    }
    return refuse(error, "a trigger begins with cec:, infrared: or panel:, as in cec:standby, "
                         "infrared:KEY_POWER or panel:1");
}

bool tdad_named_triggers_parse(TdadNamedTriggers *triggers, const char *const *names,
                               const TdadTriggerRules *rules, GError **error)
{
    g_autoptr(GPtrArray) canonical_names = g_ptr_array_new_with_free_func(g_free);
    TdadTriggerList list = {0};

    if (g_strv_length((GStrv)names) > NAMES_LIMIT) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_LIMIT_EXCEEDED,
                    "the chip has room for %d triggers in each list", TDAD_TRIGGERS_MAX);
        return false;
    }
    for (; *names; names++) {
        g_autofree char *name = parse_trigger(&list, *names, rules, error);

        if (!name || has_unused_code(&list, rules->unused_code, error)) {
            g_autofree char *start = g_strndup(*names, NAME_LIMIT);
            g_autofree char *safe = tdad_text_escape(start);

            g_prefix_error(error, "trigger \"%s\": ", safe);
            return false;
        }
        if (!g_ptr_array_find_with_equal_func(canonical_names, name, g_str_equal, NULL))
            g_ptr_array_add(canonical_names, g_steal_pointer(&name));
    }
    g_ptr_array_add(canonical_names, NULL);
    *triggers = (TdadNamedTriggers){(GStrv)g_ptr_array_steal(canonical_names, NULL), list};
    return true;
}

static bool read_list(TdadNamedTriggers *triggers, TdadSection *section, const char *key,
                      const char *const *fallback, const TdadTriggerRules *rules, GError **error)
{
    g_auto(GStrv) written = tdad_section_get_list(section, key);
    const char *const *names = written ? (const char *const *)written : fallback;
    g_autoptr(GError) reason = NULL;

    if (names[0] && !names[1] && tdad_text_same_name(names[0], "none"))
        names++;
    return tdad_named_triggers_parse(triggers, names, rules, &reason) ||
           tdad_section_fail(section, key, error, "%s", reason->message);
}

bool tdad_triggers_read(TdadTriggers *triggers, TdadSection *section, const TdadKeymap *keymap,
                        const TdadKeypadConfig *keypad, GError **error)
{
    static const char *const none[] = {NULL};
    TdadTriggerRules rules = {keymap, keypad};
    const char *written = tdad_section_get_string(section, "UnusedTriggerCode");
    int32_t unused_code = 0;

    if (written && *written && !tdad_text_same_name(written, "unknown")) {
        if (!tdad_section_get_int(section, "UnusedTriggerCode", 0, 1, &unused_code, error))
            return false;
        rules.unused_code = unused_code ? TDAD_UNUSED_CODE_1 : TDAD_UNUSED_CODE_0;
    }
    triggers->unused_code = rules.unused_code;
    return read_list(&triggers->wake, section, "WakeTriggers", default_wake, &rules, error) &&
           read_list(&triggers->standby, section, "StandbyTriggers", none, &rules, error);
}

TdadTriggers tdad_triggers_copy(const TdadTriggers *triggers)
{
    TdadTriggers copy = *triggers;

    copy.wake.names = g_strdupv(triggers->wake.names);
    copy.standby.names = g_strdupv(triggers->standby.names);
    return copy;
}

void tdad_triggers_clear(TdadTriggers *triggers)
{
    g_strfreev(triggers->wake.names);
    g_strfreev(triggers->standby.names);
    *triggers = (TdadTriggers){0};
}
