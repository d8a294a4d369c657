/* Holds the simulator's settings, and converts each kind of value to and from text. */
#include "sim/settings.h"

#include <string.h>

#include "base/error.h"
#include "base/text.h"

typedef struct {
    const SimSetting *setting;
    gpointer model;
} Entry;

struct SimSettings {
    GArray *entries; /* sorted by name */
};

/* Every kind of field is handled as a number. `parse` returns false if the text is not valid. */
typedef struct {
    bool (*parse)(const SimSetting *setting, const char *text, int32_t *value);
    char *(*format)(const SimSetting *setting, int32_t value);
} Kind;

bool sim_fault_occurs(SimFault *fault)
{
    if (*fault <= 0)
        return *fault == SIM_FAULT_ALWAYS;
    --*fault;
    return true;
}

static bool find_choice(const char *choices, const char *text, int32_t *index)
{
    g_auto(GStrv) names = g_strsplit(choices, "|", -1);

    for (*index = 0; names[*index]; ++*index) {
        if (g_ascii_strcasecmp(names[*index], text) == 0)
            return true;
    }
    return false;
}

static bool parse_choice(const SimSetting *setting, const char *text, int32_t *value)
{
    return find_choice(setting->values, text, value);
}

static char *format_choice(const SimSetting *setting, int32_t value)
{
    g_auto(GStrv) names = g_strsplit(setting->values, "|", -1);

    return g_strdup(names[value]);
}

static bool parse_flag(const SimSetting *setting, const char *text, int32_t *value)
{
    if (!find_choice("no|yes|off|on|false|true|0|1", text, value))
        return false;
    *value %= 2;
    return true;
}

static char *format_flag(const SimSetting *setting, int32_t value)
{
    return g_strdup(value ? "yes" : "no");
}

static bool parse_between(const char *text, int32_t min, int32_t max, int32_t *value)
{
    int64_t number;

    if (!tdad_text_parse_number(text, &number, NULL) || number < min || number > max)
        return false;
    *value = (int32_t)number;
    return true;
}

static bool parse_number(const SimSetting *setting, const char *text, int32_t *value)
{
    return parse_between(text, setting->min, setting->max, value);
}

/* Formats a number in hex if the setting's range is written in hex, and otherwise in decimal. */
static char *format_number(const SimSetting *setting, int32_t value)
{
    return g_strdup_printf(strstr(setting->values, "0x") ? "0x%02x" : "%d", value);
}

static bool parse_fault(const SimSetting *setting, const char *text, int32_t *value)
{
    if (parse_between(text, 0, INT32_MAX, value))
        return true;
    if (!parse_flag(setting, text, value))
        return false;
    *value = *value ? SIM_FAULT_ALWAYS : 0;
    return true;
}

static char *format_fault(const SimSetting *setting, int32_t value)
{
    return value > 0 ? g_strdup_printf("%d", value) : format_flag(setting, value);
}

static bool parse_address(const SimSetting *setting, const char *text, int32_t *value)
{
    if (strlen(text) != strlen("1.0.0.0"))
        return false;
    *value = 0;
    for (size_t i = 0; text[i]; i++) {
        if (i % 2 ? text[i] != '.' : !g_ascii_isxdigit(text[i]))
            return false;
        if (i % 2 == 0)
            *value = *value << 4 | g_ascii_xdigit_value(text[i]);
    }
    return true;
}

static char *format_address(const SimSetting *setting, int32_t value)
{
    return g_strdup_printf("%x.%x.%x.%x", value >> 12, value >> 8 & 15, value >> 4 & 15,
                           value & 15);
}

static const Kind kinds[] = {
    [SIM_SETTING_FLAG] = {parse_flag, format_flag},
    [SIM_SETTING_CHOICE] = {parse_choice, format_choice},
    [SIM_SETTING_NUMBER] = {parse_number, format_number},
    [SIM_SETTING_FAULT] = {parse_fault, format_fault},
    [SIM_SETTING_ADDRESS] = {parse_address, format_address},
};

static int32_t load(const Entry *entry)
{
    gconstpointer field = G_STRUCT_MEMBER_P(entry->model, entry->setting->offset);

    if (entry->setting->kind == SIM_SETTING_FLAG)
        return *(const bool *)field;
    if (entry->setting->kind == SIM_SETTING_ADDRESS)
        return *(const uint16_t *)field;
    return *(const int32_t *)field;
}

static void store(const Entry *entry, int32_t value)
{
    gpointer field = G_STRUCT_MEMBER_P(entry->model, entry->setting->offset);

    if (entry->setting->kind == SIM_SETTING_FLAG)
        *(bool *)field = value;
    else if (entry->setting->kind == SIM_SETTING_ADDRESS)
        *(uint16_t *)field = (uint16_t)value;
    else
        *(int32_t *)field = value;
}

SimSettings *sim_settings_new(void)
{
    SimSettings *settings = g_new(SimSettings, 1);

    settings->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    return settings;
}

void sim_settings_free(SimSettings *settings)
{
    g_array_unref(settings->entries);
    g_free(settings);
}

static gint compare_entries(gconstpointer a, gconstpointer b)
{
    return strcmp(((const Entry *)a)->setting->name, ((const Entry *)b)->setting->name);
}

void sim_settings_add(SimSettings *settings, const SimSetting *table, gpointer model)
{
    for (; table->name; table++)
        g_array_append_vals(settings->entries, &(Entry){table, model}, 1);
    g_array_sort(settings->entries, compare_entries);
}

GPtrArray *sim_settings_list(SimSettings *settings)
{
    GPtrArray *list = g_ptr_array_new();

    for (unsigned i = 0; i < settings->entries->len; i++)
        g_ptr_array_add(list, (gpointer)g_array_index(settings->entries, Entry, i).setting);
    return list;
}

bool sim_setting_refuse(GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(
        error, g_error_new_valist(TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT, format, arguments));
    va_end(arguments);
    return false;
}

/* Returns the start of the user's text, made safe for an error message. */
static char *quote(const char *text)
{
    g_autofree char *start = g_strndup(text, 100);

    return tdad_text_escape(start);
}

static const Entry *find(SimSettings *settings, const char *name, GError **error)
{
    g_autofree const char **names = g_new0(const char *, settings->entries->len + 1);
    g_autofree char *shown = NULL;

    for (unsigned i = 0; i < settings->entries->len; i++) {
        const Entry *entry = &g_array_index(settings->entries, Entry, i);

        if (g_ascii_strcasecmp(entry->setting->name, name) == 0)
            return entry;
        names[i] = entry->setting->name;
    }
    shown = quote(name);
    sim_setting_refuse(error,
                       "the simulator has no setting \"%s\" for this chip; the nearest is %s",
                       shown, tdad_text_nearest(shown, names) ?: "none");
    return NULL;
}

static bool apply(const Entry *entry, const char *text, GError **error)
{
    const SimSetting *setting = entry->setting;
    int32_t value;

    if (setting->set)
        return setting->set(entry->model, text, error);
    if (setting->kind == SIM_SETTING_CUSTOM)
        return sim_setting_refuse(error, "it can only be read");
    if (!kinds[setting->kind].parse(setting, text, &value))
        return sim_setting_refuse(error, "the values allowed are %s", setting->values);
    if (value == load(entry))
        return true;
    store(entry, value);
    if (setting->changed)
        setting->changed(entry->model);
    return true;
}

bool sim_settings_set(SimSettings *settings, const char *name, const char *value, GError **error)
{
    const Entry *entry = find(settings, name, error);
    g_autofree char *shown = NULL;

    if (!entry)
        return false;
    if (apply(entry, value, error))
        return true;
    shown = quote(value);
    g_prefix_error(error, "cannot set %s to \"%s\": ", entry->setting->name, shown);
    return false;
}

char *sim_settings_get(SimSettings *settings, const char *name, GError **error)
{
    const Entry *entry = find(settings, name, error);

    if (!entry)
        return NULL;
    if (entry->setting->get)
        return entry->setting->get(entry->model);
    if (entry->setting->kind == SIM_SETTING_CUSTOM)
        return g_strdup("");
    return kinds[entry->setting->kind].format(entry->setting, load(entry));
}

bool sim_settings_assign(SimSettings *settings, const char *assignment, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(assignment, "=", 2);
    g_autofree char *shown = quote(assignment);

    if (g_strv_length(parts) != 2)
        return sim_setting_refuse(error, "\"%s\" is not NAME=VALUE, such as tv.power=on", shown);
    return sim_settings_set(settings, g_strstrip(parts[0]), g_strstrip(parts[1]), error);
}
