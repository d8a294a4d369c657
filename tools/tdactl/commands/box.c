/* tdactl box: shows or sets what this box reports about itself to other CEC devices. */
#include "tdactl/commands/cec-shared.h"

static bool show(Ctl *ctl, GError **error)
{
    static const char *const names[] = {"OsdName",        "PowerStatus", "DeckStatus", "MenuActive",
                                        "IsActiveSource", "Quirks",      NULL};

    return ctl_cec_show_properties(ctl, names, error);
}

static bool set_text(Ctl *ctl, const char *member, GError **error)
{
    g_autofree char *text = ctl_join_arguments(ctl, 0);

    return ctl_call_void(ctl, member, g_variant_new("(s)", text), error);
}

static bool set_name(Ctl *ctl, GError **error)
{
    return set_text(ctl, "Cec1.SetOsdName", error);
}

static bool set_power(Ctl *ctl, GError **error)
{
    return set_text(ctl, "Cec1.SetPowerStatus", error);
}

static bool set_deck(Ctl *ctl, GError **error)
{
    uint8_t code;

    if (ctl_is_checking(ctl) && !tdad_cec_value_parse(tdad_cec_deck_states, "deck status",
                                                      ctl_argument(ctl, 0), &code, error))
        return false;
    return set_text(ctl, "Cec1.SetDeckStatus", error);
}

static bool set_menu(Ctl *ctl, GError **error)
{
    bool active;

    return ctl_parse_bool("menu", ctl_argument(ctl, 0), &active, error) &&
           ctl_call_void(ctl, "Cec1.SetMenuActive", g_variant_new("(b)", (gboolean)active), error);
}

static bool set_volume(Ctl *ctl, GError **error)
{
    int64_t level;

    return ctl_parse_int("level", ctl_argument(ctl, 0), 0, 100, &level, error) &&
           ctl_call_void(ctl, "Cec1.SetAudioStatus",
                         g_variant_new("(yb)", (uint8_t)level, (gboolean)ctl_flag(ctl, "muted")),
                         error);
}

static void complete_deck(Ctl *ctl, unsigned index, GStrvBuilder *words)
{
    ctl_cec_add_words(words, tdad_cec_deck_states);
}

const CtlCommand ctl_box_command = {
    .name = "box",
    .group = CTL_GROUP_CEC,
    .summary = "Show or set what this box tells other devices",
    .description = "The box is the machine that tdad runs on. A setting lasts until the daemon "
                   "restarts, or until another CEC device changes it.",
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "name",
         .usage = "NAME...",
         .summary = "Set the box's name, of up to 14 characters",
         .run = set_name},
        {.name = "power",
         .usage = "on|standby|to-on|to-standby",
         .summary = "Set the power status that the box reports",
         .run = set_power},
        {.name = "deck",
         .usage = "STATUS",
         .summary = "Set the playback state, such as play, still or stop",
         .complete = complete_deck,
         .run = set_deck},
        {.name = "menu",
         .usage = "on|off",
         .summary = "Set whether the box reports an active menu",
         .run = set_menu},
        {.name = "volume",
         .usage = "LEVEL",
         .summary = "Set the volume that the box reports as an amplifier, from 0 to 100",
         .options = CTL_OPTIONS({"muted", NULL, "Report that the sound is muted"}),
         .run = set_volume}),
    .examples = CTL_EXAMPLES({"tdactl box name Living Room", "Rename the box in the TV's menu"},
                             {"tdactl box power standby",
                              "Report standby to other devices, and stop being the active source"}),
    .run = show,
};
