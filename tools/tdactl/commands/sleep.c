/* tdactl sleep: the TDA9951's own Standby, and its triggers. */
#include "tdactl/ctl.h"

static bool show(Ctl *ctl, GError **error)
{
    return ctl_show_properties(ctl, "Standby1", error);
}

static bool enter(Ctl *ctl, GError **error)
{
    return ctl_do(ctl, "Standby1.Enter", NULL, error);
}

static bool leave(Ctl *ctl, GError **error)
{
    return ctl_do(ctl, "Standby1.Leave", NULL, error);
}

/* The list that an option gives, or else the one that is in force. */
static GVariant *choose_list(Ctl *ctl, const char *option, GVariant *properties, const char *name)
{
    const char *const *values = ctl_option_values(ctl, option);
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_STRING_ARRAY);

    if (!*values)
        return g_variant_lookup_value(properties, name, G_VARIANT_TYPE_STRING_ARRAY);
    for (; *values; values++) {
        g_auto(GStrv) items = g_strsplit_set(*values, ",;", 0);

        for (GStrv item = items; *item; item++)
            if (*g_strstrip(*item) && g_ascii_strcasecmp(*item, "none") != 0)
                g_variant_builder_add(&list, "s", *item);
    }
    return g_variant_ref_sink(g_variant_builder_end(&list));
}

static bool set_triggers(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) properties = ctl_properties(ctl, "Standby1", error);
    g_autoptr(GVariant) wake = NULL;
    g_autoptr(GVariant) standby = NULL;

    if (!properties)
        return false;
    wake = choose_list(ctl, "wake", properties, "WakeTriggers");
    standby = choose_list(ctl, "standby", properties, "StandbyTriggers");
    return ctl_do(ctl, "Standby1.SetTriggers", g_variant_new("(@as@as)", wake, standby), error);
}

static bool triggers(Ctl *ctl, GError **error)
{
    const bool setting = ctl_option(ctl, "wake") || ctl_option(ctl, "standby");

    if (setting && ctl_flag(ctl, "reset"))
        return ctl_fail_usage(error, "--reset goes with neither --wake nor --standby");
    if (setting && !set_triggers(ctl, error))
        return false;
    if (ctl_flag(ctl, "reset") && !ctl_do(ctl, "Standby1.ResetTriggers", NULL, error))
        return false;
    return show(ctl, error);
}

const CtlCommand ctl_sleep_command = {
    .name = "sleep",
    .group = CTL_GROUP_CLOCK,
    .summary = "Show, enter or leave the chip's Standby",
    .description = "This is the TDA9951's own Standby, which on some boards cuts the host's power. "
                   "For the TV's, see `tdactl power off`.",
    .run = show,
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "enter", .summary = "Enter Standby, if anything could end it", .run = enter},
        {.name = "leave", .summary = "Leave Standby", .run = leave},
        {.name = "triggers",
         .summary = "Show or set what begins and ends Standby",
         .description =
             "A LIST is none, or triggers between commas, such as cec:set-stream-path, cec:0x44, "
             "infrared:KEY_POWER, infrared:rc5:0:12, panel:KEY_POWER or panel:1. A list that is "
             "not given stays as it is. Both are then stored, and take the place of the "
             "configured ones until --reset.",
         .options = CTL_OPTIONS({"wake", "LIST", "The triggers that end Standby", "none"},
                                {"standby", "LIST", "The triggers that begin it", "none"},
                                {"reset", NULL, "Return to the configured triggers"}),
         .run = triggers}),
    .examples = CTL_EXAMPLES(
        {"tdactl sleep triggers --wake infrared:KEY_POWER,panel:1", "Wake on either power key"},
        {"tdactl sleep enter", "Enter Standby"}),
};
