/* tdactl panel: lists the front panel's keys, or presses a simulated one. */
#include "tdactl/commands/panel.h"

#include "cec/protocol/key-words.h"
#include "chip/frame.h"
#include "input/key-names.h"

static bool show(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) names = ctl_property(ctl, "Panel1.KeyNames", error);
    g_autoptr(GVariant) reply = names ? ctl_call(ctl, "Panel1.GetPressedKeys", NULL, error) : NULL;
    g_autoptr(GVariant) pressed = NULL;
    const uint8_t *numbers;
    CtlRecord *table;
    size_t count;

    if (!reply)
        return false;
    pressed = g_variant_get_child_value(reply, 0);
    numbers = g_variant_get_fixed_array(pressed, &count, 1);
    table = ctl_table(ctl_result(ctl), "keys", NULL);
    for (size_t i = 0; i < g_variant_n_children(names); i++) {
        CtlRecord *row = ctl_row(table);
        const char *name;

        g_variant_get_child(names, i, "&s", &name);
        ctl_put_int(row, "key", (int64_t)i + 1);
        ctl_put_string(row, "name", *name ? name : NULL);
        ctl_put_bool(row, "pressed", count > 0 && memchr(numbers, (int)i + 1, count));
    }
    return true;
}

bool ctl_panel_find_key(Ctl *ctl, const char *text, int64_t *number, GError **error)
{
    g_autoptr(GVariant) names = NULL;
    TdadKeyMeanings meanings;

    if (g_ascii_isdigit(*text))
        return ctl_parse_int("key", text, 1, TDAD_PANEL_KEYS, number, error);
    if (!tdad_key_meanings_parse(text, &meanings, error))
        return false;
    names = ctl_property(ctl, "Panel1.KeyNames", error);
    if (!names)
        return false;
    for (const uint16_t *key = meanings.keys; *key; key++) {
        for (size_t i = 0; i < g_variant_n_children(names); i++) {
            const char *name;

            g_variant_get_child(names, i, "&s", &name);
            *number = (int64_t)i + 1;
            if (g_strcmp0(name, tdad_key_name(*key)) == 0)
                return true;
        }
    }
    return ctl_fail(error, TDAD_ERROR_NOT_FOUND,
                    "no panel key is named %s; 'tdactl panel' lists them",
                    tdad_key_name(meanings.keys[0]));
}

static bool press(Ctl *ctl, GError **error)
{
    int64_t hold = 0;
    int64_t key = 0;

    return ctl_option_duration(ctl, "hold", &hold, error) &&
           ctl_panel_find_key(ctl, ctl_argument(ctl, 0), &key, error) &&
           ctl_call_void(
               ctl, "Simulator1.PressPanelKey",
               g_variant_new("(yu)", (uint8_t)key, (guint32)MIN(hold / TDAD_MSEC, G_MAXUINT32)),
               error);
}

const CtlCommand ctl_panel_command = {
    .name = "panel",
    .group = CTL_GROUP_PANEL,
    .summary = "List the panel keys, and which are pressed",
    .run = show,
    .subcommands =
        CTL_SUBCOMMANDS({.name = "press",
                         .usage = "KEY",
                         .summary = "Press a key on the simulated panel",
                         .description = "KEY is a number from 1 to 10, or a key's name.",
                         .options = CTL_OPTIONS({"hold", "DURATION", "How long to hold the key"}),
                         .run = press}),
    .examples = CTL_EXAMPLES({"tdactl panel", "Run this while you hold a key, to find its number"},
                             {"tdactl panel press KEY_MENU", "Tap a key of the simulated panel"}),
};
