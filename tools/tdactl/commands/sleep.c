/* tdactl sleep: controls the TDA9951's Standby and its triggers. */
#include "tdactl/ctl.h"

static bool show(Ctl *ctl, GError **error)
{
    return ctl_show_properties(ctl, "Standby1", error);
}

static bool enter(Ctl *ctl, GError **error)
{
    return ctl_call_void(ctl, "Standby1.Enter", NULL, error);
}

static bool leave(Ctl *ctl, GError **error)
{
    return ctl_call_void(ctl, "Standby1.Leave", NULL, error);
}

/*
 * Returns the triggers that `option` gives, or the current value of property `name` if it is
 * absent.
 */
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
    return ctl_call_void(ctl, "Standby1.SetTriggers", g_variant_new("(@as@as)", wake, standby),
                         error);
}

static bool triggers(Ctl *ctl, GError **error)
{
    const bool setting = ctl_option(ctl, "wake") || ctl_option(ctl, "standby");

    if (setting && ctl_flag(ctl, "reset"))
        return ctl_fail_usage(error, "--reset cannot be combined with --wake or --standby");
    if (setting && !set_triggers(ctl, error))
        return false;
    if (ctl_flag(ctl, "reset") && !ctl_call_void(ctl, "Standby1.ResetTriggers", NULL, error))
        return false;
    return show(ctl, error);
}

const CtlCommand ctl_sleep_command = {
    .name = "sleep",
    .group = CTL_GROUP_CLOCK,
    .summary = "Show, enter or leave the chip's Standby",
    .description = "This is the TDA9951's own Standby, which on some boards cuts the host's power. "
                   "To put the TV in standby, use 'tdactl power off'.",
    .run = show,
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "enter",
         .summary = "Enter Standby; fails if nothing could wake the box",
         .run = enter},
        {.name = "leave", .summary = "Leave Standby", .run = leave},
        {.name = "triggers",
         .summary = "Show or set the messages and keys that enter and leave Standby",
         .description =
             "A LIST is none, or a comma-separated list of triggers such as cec:set-stream-path, "
             "cec:0x44, infrared:KEY_POWER, infrared:rc5:0:12, panel:KEY_POWER or panel:1. If you "
             "give only one list, the other stays unchanged. The daemon stores both lists, and "
             "uses them instead of the configured ones until you run --reset.",
         .options = CTL_OPTIONS({"wake", "LIST", "The triggers that end Standby", "none"},
                                {"standby", "LIST", "The triggers that begin Standby", "none"},
                                {"reset", NULL, "Return to the configured triggers"}),
         .run = triggers}),
    .examples = CTL_EXAMPLES({"tdactl sleep triggers --wake infrared:KEY_POWER,panel:1",
                              "Wake on the remote's power button or on panel key 1"},
                             {"tdactl sleep enter", "Enter Standby"}),
};
