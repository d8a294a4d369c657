/* Helpers for the alarm, timer and clock commands. */
#include "tdactl/commands/rtc-shared.h"

const char *ctl_option_action(Ctl *ctl, GError **error)
{
    static const char *const actions[] = {"wake", "standby", NULL};
    const char *text = ctl_option(ctl, "action");
    unsigned index = 0;

    return !text || ctl_parse_choice("action", text, actions, &index, error) ? actions[index]
                                                                             : NULL;
}

bool ctl_get_chip_time(Ctl *ctl, int64_t *time, GError **error)
{
    g_autoptr(GVariant) results = ctl_call(ctl, "Clock1.GetTime", NULL, error);

    if (results)
        g_variant_get(results, "(x)", time);
    return results != NULL;
}

bool ctl_show_schedule(Ctl *ctl, const char *member, const char *key, const char *empty,
                       GError **error)
{
    g_autoptr(GVariant) results = ctl_call(ctl, member, NULL, error);
    g_autoptr(GVariant) list = results ? g_variant_get_child_value(results, 0) : NULL;
    CtlRecord *table;

    if (!list)
        return false;
    table = ctl_table(ctl_result(ctl), key, empty);
    for (gsize i = 0; i < g_variant_n_children(list); i++) {
        g_autoptr(GVariant) record = g_variant_get_child_value(list, i);

        ctl_put_all(ctl_row(table), record);
    }
    return true;
}
