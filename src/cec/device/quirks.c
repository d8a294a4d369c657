/* Loads and checks the files of vendor quirks, and finds the rule that matches a message. */
#include "cec/device/quirks.h"

#include "base/clock.h"
#include "base/keyfile.h"
#include "base/resource.h"
#include "base/text.h"
#include "cec/protocol/compose.h"
#include "cec/protocol/key-words.h"

static void free_quirks(gpointer data)
{
    TdadCecQuirks *quirks = data;

    g_free(quirks->name);
    g_array_unref(quirks->rules);
    g_free(quirks);
}

static bool read_vendor(GPtrArray *all, TdadSection *section, GError **error)
{
    TdadCecQuirks *quirks = g_new0(TdadCecQuirks, 1);
    const char *id = tdad_section_get_string(section, "Id");
    g_autoptr(GError) cause = NULL;
    int32_t retry_msec = 0;

    quirks->name = g_strdup(tdad_section_name(section));
    quirks->rules = g_array_new(FALSE, FALSE, sizeof(TdadCecQuirkRule));
    g_ptr_array_add(all, quirks);
    if (!tdad_cec_vendor_parse(id ? id : "", &quirks->vendor, &cause))
        return tdad_section_fail(section, "Id", error, "%s", cause->message);
    if (!tdad_section_get_bool(section, "ReportVendor", &quirks->report_vendor, error) ||
        !tdad_section_get_bool(section, "SilentInStandby", &quirks->silent_in_standby, error) ||
        !tdad_section_get_int(section, "WakeRetryMsec", 200, 5000, &retry_msec, error))
        return false;
    quirks->wake_retry = retry_msec * TDAD_MSEC;
    return true;
}

static bool parse_body(const char *text, TdadCecMessage *message)
{
    g_autoptr(GByteArray) bytes = text ? tdad_text_parse_hex(text, NULL) : NULL;

    if (!bytes || bytes->len == 0)
        return false;
    g_byte_array_prepend(bytes, &(uint8_t){0}, 1);
    return tdad_cec_message_init(message, bytes->data, bytes->len, NULL);
}

/*
 * Parses hex bytes in which "xx" matches any byte. The text is parsed twice, with "xx" as 00 and as
 * ff, and the bytes that differ are the wildcards.
 */
static bool parse_pattern(const char *text, TdadCecQuirkRule *rule)
{
    g_autoptr(GString) low = g_string_ascii_down(g_string_new(text));
    g_autoptr(GString) high = g_string_new(low->str);
    TdadCecMessage other;

    g_string_replace(low, "xx", "00", 0);
    g_string_replace(high, "xx", "ff", 0);
    if (!parse_body(low->str, &rule->pattern) || !parse_body(high->str, &other))
        return false;
    for (uint8_t i = 1; i < other.length; i++)
        if (other.bytes[i] != rule->pattern.bytes[i])
            rule->wildcards |= (uint16_t)(1u << i);
    return true;
}

static bool read_action(TdadCecQuirkRule *rule, TdadSection *section, GError **error)
{
    static const char *const actions[] = {"release", "report-power", "tv-on",
                                          "tv-off",  "ignore",       NULL};
    const char *reply = tdad_section_get_string(section, "Reply");
    const char *key = tdad_section_get_string(section, "Key");
    g_autoptr(GError) cause = NULL;
    int32_t action = -1;

    if (!tdad_section_get_choice(section, "Action", actions, &action, error))
        return false;
    if ((reply != NULL) + (key != NULL) + (action >= 0) != 1)
        return tdad_section_fail(section, NULL, error, "a rule needs one of Reply, Key and Action");
    if (reply && !parse_body(reply, &rule->reply))
        return tdad_section_fail(section, "Reply", error,
                                 "use 1 to 15 bytes in hex, without the header: 89:02:05");
    if (key && !tdad_key_parse_any(key, &rule->key, &cause))
        return tdad_section_fail(section, "Key", error, "%s", cause->message);
    if (action >= 0)
        rule->action = (TdadCecQuirkAction)(TDAD_CEC_QUIRK_RELEASE + action);
    else
        rule->action = reply ? TDAD_CEC_QUIRK_REPLY : TDAD_CEC_QUIRK_KEY;
    return true;
}

static bool read_rule(TdadCecQuirks *quirks, TdadSection *section, GError **error)
{
    static const char *const addressings[] = {"directed", "broadcast", "either", NULL};
    int32_t addressing = TDAD_CEC_DIRECTED;
    TdadCecQuirkRule rule = {0};

    if (!parse_pattern(tdad_section_get_string(section, "Receive"), &rule))
        return tdad_section_fail(
            section, "Receive", error,
            "use 1 to 15 bytes in hex, without the header and with xx for any byte: 89:04:xx");
    if (!tdad_section_get_choice(section, "Addressing", addressings, &addressing, error) ||
        !tdad_section_get_bool(section, "OnlyActiveSource", &rule.only_active, error) ||
        !read_action(&rule, section, error))
        return false;
    rule.addressing = (TdadCecAddressing)addressing;
    g_array_append_val(quirks->rules, rule);
    return true;
}

static bool read_file(GPtrArray *all, const TdadKeyFile *file, GError **error)
{
    const GPtrArray *sections = tdad_key_file_sections(file);
    const guint first = all->len;

    for (guint i = 0; i < sections->len; i++) {
        TdadSection *section = sections->pdata[i];
        const char *kind = tdad_section_kind(section);
        const bool vendor = tdad_text_same_name(kind, "Vendor") && *tdad_section_name(section);

        if (!vendor && (!tdad_text_same_name(kind, "Rule") || all->len == first))
            return tdad_section_fail(section, NULL, error,
                                     "use a [Vendor NAME] group, then its [Rule NAME] groups");
        if (vendor ? !read_vendor(all, section, error)
                   : !read_rule(all->pdata[all->len - 1], section, error))
            return false;
        if (!tdad_section_check_keys(section, error))
            return false;
    }
    return true;
}

GPtrArray *tdad_cec_quirks_load(const char *path, GError **error)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func(free_quirks);
    g_auto(GStrv) names = tdad_resource_list("quirks");

    if (path) {
        g_autoptr(TdadKeyFile) file = tdad_key_file_load(path, error);

        if (!file || !read_file(all, file, error))
            return NULL;
    }
    for (char **name = names; *name; name++) {
        g_autofree char *origin = g_strconcat("quirks/", *name, NULL);
        g_autoptr(TdadKeyFile) file =
            tdad_key_file_parse(tdad_resource_text(origin), origin, error);

        if (!file || !read_file(all, file, error))
            return NULL;
    }
    return g_steal_pointer(&all);
}

const TdadCecQuirks *tdad_cec_quirks_find(const GPtrArray *all, uint32_t vendor)
{
    for (guint i = 0; i < all->len; i++) {
        const TdadCecQuirks *quirks = all->pdata[i];

        if (quirks->vendor == vendor)
            return quirks;
    }
    return NULL;
}

static bool matches(const TdadCecQuirkRule *rule, const TdadCecMessage *message)
{
    const TdadCecAddressing addressing =
        tdad_cec_is_broadcast(message) ? TDAD_CEC_BROADCAST : TDAD_CEC_DIRECTED;

    if (message->length < rule->pattern.length ||
        (rule->addressing != TDAD_CEC_EITHER && rule->addressing != addressing))
        return false;
    for (uint8_t i = 1; i < rule->pattern.length; i++)
        if (!(rule->wildcards & 1u << i) && message->bytes[i] != rule->pattern.bytes[i])
            return false;
    return true;
}

const TdadCecQuirkRule *tdad_cec_quirks_match(const TdadCecQuirks *quirks,
                                              const TdadCecMessage *message, bool active)
{
    for (guint i = 0; i < quirks->rules->len; i++) {
        const TdadCecQuirkRule *rule = &g_array_index(quirks->rules, TdadCecQuirkRule, i);

        if ((active || !rule->only_active) && matches(rule, message))
            return rule;
    }
    return NULL;
}
