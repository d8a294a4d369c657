/* tdactl sim: controls a simulated device's settings, remotes, faults and time. */
#include "tdactl/commands/cec-shared.h"

#include "base/text.h"
#include "cec/protocol/key-words.h"
#include "cec/protocol/message.h"
#include "tdactl/commands/panel.h"

#define LONGEST_HOLD (3600 * TDAD_SEC)

static void put_setting(CtlRecord *table, GVariant *setting, bool explain)
{
    static const char *const keys[] = {"name", "value", "allowed", "help"};
    CtlRecord *row = ctl_row(table);

    for (size_t i = 0; i < (explain ? G_N_ELEMENTS(keys) : 2); i++) {
        const char *text = NULL;

        g_variant_lookup(setting, keys[i], "&s", &text);
        ctl_put_string(row, keys[i], text);
    }
}

/* Returns the record (a{sv}) of each setting whose name starts with `prefix`. */
static GPtrArray *find_settings(Ctl *ctl, const char *prefix, GError **error)
{
    g_autoptr(GVariant) results = ctl_call(ctl, "Simulator1.ListSettings", NULL, error);
    g_autoptr(GVariantIter) all = NULL;
    GPtrArray *found;
    GVariant *setting;

    if (!results)
        return NULL;
    found = g_ptr_array_new_with_free_func((GDestroyNotify)g_variant_unref);
    g_variant_get(results, "(aa{sv})", &all);
    while (g_variant_iter_loop(all, "@a{sv}", &setting)) {
        const char *name;

        if (g_variant_lookup(setting, "name", "&s", &name) && g_str_has_prefix(name, prefix))
            g_ptr_array_add(found, g_variant_ref(setting));
    }
    return found;
}

static bool show_settings(Ctl *ctl, bool explain, GError **error)
{
    g_autofree char *prefix = g_ascii_strdown(ctl_argument(ctl, 0) ?: "", -1);
    g_autoptr(GPtrArray) settings = find_settings(ctl, prefix, error);
    CtlRecord *table;

    if (!settings)
        return false;
    table = ctl_table(ctl_result(ctl), "settings", "No setting's name starts like that.");
    for (unsigned i = 0; i < settings->len; i++)
        put_setting(table, settings->pdata[i], explain);
    return true;
}

static bool show(Ctl *ctl, GError **error)
{
    return show_settings(ctl, ctl_wants_json(ctl), error);
}

static bool list(Ctl *ctl, GError **error)
{
    return show_settings(ctl, true, error);
}

static void complete_setting(Ctl *ctl, unsigned index, GStrvBuilder *words)
{
    g_autoptr(GPtrArray) settings = index == 0 ? find_settings(ctl, "", NULL) : NULL;

    for (unsigned i = 0; settings && i < settings->len; i++) {
        const char *name;

        if (g_variant_lookup(settings->pdata[i], "name", "&s", &name))
            g_strv_builder_add(words, name);
    }
}

static bool get(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) results =
        ctl_call(ctl, "Simulator1.Get", g_variant_new("(s)", ctl_argument(ctl, 0)), error);
    const char *value;

    if (!results)
        return false;
    g_variant_get(results, "(&s)", &value);
    ctl_put_line(ctl_result(ctl), "%s", value);
    ctl_put_json(ctl_result(ctl), "value", json_string(value));
    return true;
}

static bool set(Ctl *ctl, GError **error)
{
    g_autofree char *text = ctl_join_arguments(ctl, 0);
    g_auto(GStrv) parts = g_strsplit_set(text, "= ", 2);

    if (g_strv_length(parts) != 2)
        return ctl_fail_usage(error, "give a name and a value, as in tv.power on");
    return ctl_call_void(ctl, "Simulator1.Set", g_variant_new("(ss)", parts[0], parts[1]), error);
}

static bool send_message(Ctl *ctl, GError **error)
{
    g_autofree char *text = ctl_join_arguments(ctl, 0);
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(text, error);
    TdadCecMessage message;

    return bytes && tdad_cec_message_init(&message, bytes->data, bytes->len, error) &&
           ctl_call_void(ctl, "Simulator1.Send",
                         g_variant_new("(@ay)", tdad_cec_message_to_variant(&message)), error);
}

static bool read_hold(Ctl *ctl, uint32_t *msec, GError **error)
{
    int64_t hold = 0;

    if (!ctl_option_duration(ctl, "hold", &hold, error))
        return false;
    *msec = (uint32_t)(hold / TDAD_MSEC);
    return hold <= LONGEST_HOLD || ctl_fail_usage(error, "--hold is an hour at most");
}

static bool press_tv_key(Ctl *ctl, GError **error)
{
    uint8_t code;
    uint32_t hold;

    return tdad_cec_key_parse(ctl_argument(ctl, 0), &code, error) && read_hold(ctl, &hold, error) &&
           ctl_call_void(ctl, "Simulator1.PressTvKey", g_variant_new("(yu)", code, hold), error);
}

static void complete_tv_key(Ctl *ctl, unsigned index, GStrvBuilder *words)
{
    ctl_cec_add_words(words, tdad_cec_keys);
}

static bool press_infrared(Ctl *ctl, GError **error)
{
    static const char *const protocols[] = {"rc5", "rc6", NULL};
    unsigned protocol;
    int64_t address;
    int64_t command;
    uint32_t hold;

    return ctl_parse_choice("protocol", ctl_argument(ctl, 0), protocols, &protocol, error) &&
           ctl_parse_int("address", ctl_argument(ctl, 1), 0, UINT8_MAX, &address, error) &&
           ctl_parse_int("command", ctl_argument(ctl, 2), 0, UINT8_MAX, &command, error) &&
           read_hold(ctl, &hold, error) &&
           ctl_call_void(ctl, "Simulator1.PressInfrared",
                         g_variant_new("(syyu)", protocols[protocol], (uint8_t)address,
                                       (uint8_t)command, hold),
                         error);
}

static bool press_panel_key(Ctl *ctl, GError **error)
{
    int64_t key;
    uint32_t hold;

    return ctl_panel_find_key(ctl, ctl_argument(ctl, 0), &key, error) &&
           read_hold(ctl, &hold, error) &&
           ctl_call_void(ctl, "Simulator1.PressPanelKey", g_variant_new("(yu)", (uint8_t)key, hold),
                         error);
}

static bool advance(Ctl *ctl, GError **error)
{
    int64_t duration;

    return ctl_parse_duration(ctl_argument(ctl, 0), &duration, error) &&
           ctl_call_void(ctl,
                         ctl_flag(ctl, "jump") ? "Simulator1.JumpTime" : "Simulator1.AdvanceTime",
                         g_variant_new("(t)", (uint64_t)duration), error);
}

static bool show_log(Ctl *ctl, GError **error)
{
    static const char *const names[] = {"wire", "i2c", "violations", NULL};
    static const char *const members[] = {"Simulator1.GetWireLog", "Simulator1.GetI2cLog",
                                          "Simulator1.GetViolations"};
    g_autoptr(GVariant) results = NULL;
    g_autofree const char **lines = NULL;
    json_t *array;
    unsigned log;

    if (!ctl_parse_choice("log", ctl_argument(ctl, 0), names, &log, error))
        return false;
    results = ctl_call(ctl, members[log], NULL, error);
    if (!results)
        return false;
    g_variant_get(results, "(^a&s)", &lines);
    array = json_array();
    for (const char **line = lines; *line; line++) {
        ctl_put_line(ctl_result(ctl), "%s", *line);
        json_array_append_new(array, json_string(*line));
    }
    ctl_put_json(ctl_result(ctl), "lines", array);
    return true;
}

static bool clear(Ctl *ctl, GError **error)
{
    return ctl_call_void(ctl, "Simulator1.ClearLogs", NULL, error) &&
           ctl_call_void(ctl, "Simulator1.ClearViolations", NULL, error);
}

static const CtlOption hold_options[] = {
    {"hold", "DURATION", "Keep the key down this long; the command returns at once"},
    {0},
};

static const CtlCommand subcommands[] = {
    {.name = "list",
     .usage = "[PREFIX]",
     .summary = "List settings with their values and help",
     .words = "amp chip display fault i2c rtc standby tv wire",
     .run = list},
    {.name = "get",
     .usage = "NAME",
     .summary = "Print a setting's value",
     .complete = complete_setting,
     .run = get},
    {.name = "set",
     .usage = "NAME [VALUE...]",
     .summary = "Change a setting, or inject a fault",
     .description = "You can also write the setting as NAME=VALUE.",
     .complete = complete_setting,
     .run = set},
    {.name = "send",
     .usage = "BYTE...",
     .summary = "Send a CEC message as if from the sender in its first byte",
     .run = send_message},
    {.name = "remote",
     .usage = "KEY",
     .summary = "Press a key on the TV's remote",
     .description =
         "The TV must be on and show the box's input. 'tdactl key --list' lists the keys.",
     .options = hold_options,
     .complete = complete_tv_key,
     .run = press_tv_key},
    {.name = "infrared",
     .usage = "rc5|rc6 ADDRESS COMMAND",
     .summary = "Press a key on an infrared remote",
     .options = hold_options,
     .run = press_infrared},
    {.name = "panel",
     .usage = "KEY",
     .summary = "Press one of the panel's keys, by its number (1 to 10) or name",
     .options = hold_options,
     .run = press_panel_key},
    {.name = "advance",
     .usage = "DURATION",
     .summary = "Let simulated time pass",
     .description = CTL_DURATION_HELP,
     .options =
         CTL_OPTIONS({"jump", NULL,
                      "Skip the time in one step; each timer that was due fires once, at the end"}),
     .run = advance},
    {.name = "log",
     .usage = "wire|i2c|violations",
     .summary =
         "Print the CEC frames, the I2C transfers, or the data sheet rules that the daemon broke",
     .run = show_log},
    {.name = "clear", .summary = "Empty all three logs", .run = clear},
    {0},
};

const CtlCommand ctl_sim_command = {
    .name = "sim",
    .group = CTL_GROUP_DEBUG,
    .summary = "Control a simulated device: its TV, remotes and faults",
    .description = "This needs a daemon that runs with --simulate. With no subcommand, it shows "
                   "every setting.",
    .subcommands = subcommands,
    .examples = CTL_EXAMPLES(
        {"tdactl sim get tv.power", "Show whether the simulated TV is on"},
        {"tdactl sim set tv.input 1.0.0.0", "Switch the TV to the box"},
        {"tdactl sim remote up --hold 1s", "Hold a key of the TV's remote"},
        {"tdactl sim send 04:8f", "Make the TV ask for the box's power status"},
        {"tdactl sim set fault.i2c-nack 3", "Let the next three I2C transfers fail"},
        {"tdactl sim advance 8h", "Let eight hours pass quickly, for example to test an alarm"}),
    .run = show,
};
