/* Reads a rules file, and checks every rule in it. */
#include "tdactl/rules/rule.h"

#include "base/keyfile.h"
#include "base/text.h"
#include "base/zone.h"

#define DEFAULT_TIMEOUT (60 * TDAD_SEC)

enum {
    FILE_SIZE_MAX = 1024 * 1024,
    RULES_MAX = 10000,
    VALUE_MAX = 4096, /* bytes */
    NOTES_MAX = 20,
};

/* The [Rule NAME] group that is being read, and the rule that is being built from it. */
typedef struct {
    TdadSection *section;
    CtlRule *rule;
    const char *folder;
    GPtrArray *notes;
} Reader;

static void clear_rule(gpointer data)
{
    CtlRule *rule = data;

    for (CtlActionKind kind = 0; kind < CTL_ACTION_KINDS; kind++) {
        g_clear_pointer(&rule->actions[kind], ctl_action_free);
        g_clear_pointer(&rule->afterwards[kind], ctl_action_free);
    }
    g_clear_pointer(&rule->when, ctl_filter_free);
    g_clear_pointer(&rule->during, ctl_window_free);
    g_clear_pointer(&rule->zone, g_time_zone_unref);
    g_free(rule->device);
    g_free(rule->digest);
    g_free(rule->name);
}

CtlRule *ctl_rule_ref(CtlRule *rule)
{
    return g_rc_box_acquire(rule);
}

void ctl_rule_unref(CtlRule *rule)
{
    g_rc_box_release_full(rule, clear_rule);
}

static void add_note(GPtrArray *notes, const GError *note)
{
    if (notes->len < NOTES_MAX)
        g_ptr_array_add(notes, g_strdup(note->message));
}

static bool read_when(const Reader *reader, const char *key, const char *text, GError **error)
{
    g_auto(GStrv) words = NULL;

    if (!g_shell_parse_argv(text, NULL, &words, NULL))
        return ctl_fail_usage(error, "a quote is never closed, or there is no event");
    reader->rule->when = ctl_filter_new((const char *const *)words, error);
    return reader->rule->when != NULL;
}

static bool read_during(const Reader *reader, const char *key, const char *text, GError **error)
{
    reader->rule->during = ctl_window_parse(text, error);
    return reader->rule->during != NULL;
}

static bool read_zone(const Reader *reader, const char *key, const char *text, GError **error)
{
    if (!reader->rule->during)
        return ctl_fail_usage(error, "a zone applies only to During=, which this rule lacks");
    reader->rule->zone = tdad_zone_load(text, error);
    return reader->rule->zone != NULL;
}

static bool read_device(const Reader *reader, const char *key, const char *text, GError **error)
{
    if (text[strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_")])
        return ctl_fail_usage(error, "give the name of one of tdad's devices, such as hdmi0");
    reader->rule->device = g_strdup(text);
    return true;
}

static bool read_timeout(const Reader *reader, const char *key, const char *text, GError **error)
{
    if (tdad_text_same_name(text, "none") || tdad_text_same_name(text, "infinity")) {
        reader->rule->timeout = CTL_NO_TIMEOUT;
        return true;
    }
    return (ctl_parse_duration(text, &reader->rule->timeout, NULL) && reader->rule->timeout > 0) ||
           ctl_fail_usage(error, "give a duration such as 10s or 5min, or none for no limit");
}

/*
 * Stores an action in the rule, and notes any warning about it. Returns false if `action` is NULL.
 */
static bool add_action(const Reader *reader, CtlAction *action)
{
    CtlRule *rule = reader->rule;
    g_autoptr(GError) warning = NULL;

    if (!action)
        return false;
    if (action->warning) {
        tdad_section_fail(reader->section, action->key, &warning, "warning: %s", action->warning);
        add_note(reader->notes, warning);
    }
    (g_str_has_prefix(action->key, "Afterwards") ? rule->afterwards : rule->actions)[action->kind] =
        action;
    return true;
}

static bool read_command(const Reader *reader, const char *key, const char *text, GError **error)
{
    return add_action(reader, ctl_action_new_command(key, text, error));
}

static bool read_program(const Reader *reader, const char *key, const char *text, GError **error)
{
    return add_action(reader, ctl_action_new_program(key, text, reader->folder, error));
}

/* The configuration keys of a rule, in the order in which they are read. */
static const struct {
    const char *name;
    bool (*read)(const Reader *reader, const char *key, const char *text, GError **error);
} keys[] = {
    {"When", read_when},     {"During", read_during},      {"Zone", read_zone},
    {"Device", read_device}, {"Timeout", read_timeout},    {"Do", read_command},
    {"Run", read_program},   {"Afterwards", read_command}, {"AfterwardsRun", read_program},
};

/* An unknown key is refused, because a rule with a mistyped condition would do the wrong thing. */
static bool check_keys(const TdadSection *section, GError **error)
{
    g_autofree const char **given = tdad_section_keys(section);
    const char *known[G_N_ELEMENTS(keys) + 2] = {"AfterwardsAtStart"};

    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        known[i + 1] = keys[i].name;
    for (const char **key = given; *key; key++) {
        unsigned index;

        if (!ctl_parse_choice("key", *key, known, &index, NULL))
            return tdad_section_fail(section, *key, error, "there is no such key; did you mean %s?",
                                     tdad_text_nearest(*key, known));
    }
    return true;
}

static bool read_keys(const Reader *reader, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        const char *key = keys[i].name;
        const char *text = tdad_section_get_string(reader->section, key);
        g_autoptr(GError) cause = NULL;

        if (text && !*text)
            return tdad_section_fail(reader->section, key, error,
                                     "give a value, or remove the key");
        if (text && strlen(text) > VALUE_MAX)
            return tdad_section_fail(reader->section, key, error, "the limit is %d bytes",
                                     VALUE_MAX);
        if (text && !keys[i].read(reader, key, text, &cause))
            return tdad_section_fail(reader->section, key, error, "%s", cause->message);
    }
    return tdad_section_get_bool(reader->section, "AfterwardsAtStart",
                                 &reader->rule->afterwards_at_start, error);
}

static bool check_combination(const TdadSection *section, const CtlRule *rule, GError **error)
{
    const CtlAction *afterwards =
        rule->afterwards[CTL_ACTION_COMMAND] ?: rule->afterwards[CTL_ACTION_PROGRAM];

    if (!rule->when && !rule->during)
        return tdad_section_fail(section, NULL, error, "the rule needs When= or During=");
    if (afterwards && rule->when)
        return tdad_section_fail(section, afterwards->key, error,
                                 "this key is for a rule that has During= and no When=");
    if (!afterwards && !rule->actions[CTL_ACTION_COMMAND] && !rule->actions[CTL_ACTION_PROGRAM])
        return tdad_section_fail(section, NULL, error, "the rule needs Do= or Run=");
    return true;
}

/*
 * Checks that the group's heading is [Rule NAME] with an unused name, and adds that name to the set
 * `names`.
 */
static bool check_title(const TdadSection *section, GHashTable *names, GError **error)
{
    const char *name = tdad_section_name(section);

    if (!tdad_text_same_name(tdad_section_kind(section), "Rule") || !*name)
        return tdad_section_fail(section, NULL, error,
                                 "a group must be the word Rule and a name, as in [Rule play]");
    return g_hash_table_add(names, (gpointer)name) ||
           tdad_section_fail(section, NULL, error, "an earlier rule has this name; choose another");
}

static CtlRule *read_rule(TdadSection *section, const char *folder, GPtrArray *notes,
                          GError **error)
{
    g_autoptr(CtlRule) rule = g_rc_box_new0(CtlRule);
    const Reader reader = {section, rule, folder, notes};

    rule->name = g_strdup(tdad_section_name(section));
    rule->timeout = DEFAULT_TIMEOUT;
    rule->afterwards_at_start = true;
    if (!check_keys(section, error) || !read_keys(&reader, error) ||
        !check_combination(section, rule, error))
        return NULL;
    rule->digest = tdad_section_take_digest(section);
    return g_steal_pointer(&rule);
}

GPtrArray *ctl_rules_load(const char *path, GPtrArray *notes, GError **error)
{
    g_autofree char *text = tdad_text_read_file(path, FILE_SIZE_MAX, error);
    g_autoptr(TdadKeyFile) file = text ? tdad_key_file_parse(text, path, error) : NULL;
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *folder = g_path_get_dirname(absolute);
    g_autoptr(GPtrArray) rules = g_ptr_array_new_with_free_func((GDestroyNotify)ctl_rule_unref);
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    unsigned mistakes = 0;

    if (!file)
        return NULL;

    const GPtrArray *sections = tdad_key_file_sections(file);

    if (sections->len > RULES_MAX) {
        tdad_section_fail(sections->pdata[RULES_MAX], NULL, error,
                          "a file can have %d rules at most", RULES_MAX);
        return NULL;
    }
    for (unsigned i = 0; i < sections->len && mistakes <= NOTES_MAX; i++) {
        g_autoptr(GError) cause = NULL;
        CtlRule *rule = check_title(sections->pdata[i], names, &cause)
                            ? read_rule(sections->pdata[i], folder, notes, &cause)
                            : NULL;

        if (rule)
            g_ptr_array_add(rules, rule);
        else if (mistakes++ == 0)
            g_propagate_error(error, g_steal_pointer(&cause));
        else
            add_note(notes, cause);
    }
    return mistakes == 0 ? g_steal_pointer(&rules) : NULL;
}
