/* The handlers of org.tdad.Standby1. */
#include "api/handlers/standby.h"

#include "base/signal.h"

static void on_done(GObject *standby, GAsyncResult *result, gpointer call)
{
    g_autoptr(GError) error = NULL;

    tdad_standby_finish(TDAD_STANDBY(standby), result, &error);
    tdad_call_finish(call, error);
}

static void enter(gpointer standby, TdadCall *call)
{
    tdad_standby_enter_async(standby, on_done, call);
}

static void leave(gpointer standby, TdadCall *call)
{
    tdad_standby_leave_async(standby, on_done, call);
}

static void set_triggers(gpointer standby, TdadCall *call)
{
    g_autofree const char **wake = NULL;
    g_autofree const char **sleep = NULL;

    tdad_call_get(call, "(^a&s^a&s)", &wake, &sleep);
    tdad_standby_set_triggers_async(standby, wake, sleep, on_done, call);
}

static void reset_triggers(gpointer standby, TdadCall *call)
{
    tdad_standby_set_triggers_async(standby, NULL, NULL, on_done, call);
}

static GVariant *get_active(gpointer standby)
{
    return g_variant_new_boolean(tdad_standby_state_is_in_standby(tdad_standby_get_state(standby)));
}

static GVariant *get_power_source(gpointer standby)
{
    return g_variant_new_string(
        tdad_standby_state_is_on_battery(tdad_standby_get_state(standby)) ? "battery" : "mains");
}

static GVariant *get_can_wake(gpointer standby)
{
    return g_variant_new_boolean(tdad_standby_can_wake(standby));
}

static GVariant *get_wake_triggers(gpointer standby)
{
    return g_variant_new("^as",
                         tdad_trigger_store_get(tdad_standby_get_triggers(standby))->wake.names);
}

static GVariant *get_standby_triggers(gpointer standby)
{
    return g_variant_new("^as",
                         tdad_trigger_store_get(tdad_standby_get_triggers(standby))->standby.names);
}

static GVariant *get_trigger_origin(gpointer standby)
{
    const bool stored = tdad_trigger_store_is_from_client(tdad_standby_get_triggers(standby));

    return g_variant_new_string(stored ? "client" : "configuration");
}

static GVariant *get_storage_problem(gpointer standby)
{
    const char *problem = tdad_trigger_store_get_problem(tdad_standby_get_triggers(standby));

    return g_variant_new_take_string(g_utf8_make_valid(problem, -1));
}

/*
 * Only four of these calls run at once, because each writes the triggers file, and the writes of
 * all clients run one after another.
 */
static const TdadCallLimits trigger_limits = {TDAD_GENERAL_QUEUE, 4, TDAD_GENERAL_CALLS_UNANSWERED};

static const TdadHandlers handlers = {
    .interface = "org.tdad.Standby1",
    .methods =
        (const TdadMethod[]){
            {"Enter", enter},
            {"Leave", leave},
            {"SetTriggers", set_triggers, &trigger_limits},
            {"ResetTriggers", reset_triggers, &trigger_limits},
            {0},
        },
    .properties =
        (const TdadProperty[]){
            {"Active", get_active},
            {"PowerSource", get_power_source},
            {"CanWake", get_can_wake},
            {"WakeTriggers", get_wake_triggers},
            {"StandbyTriggers", get_standby_triggers},
            {"TriggerOrigin", get_trigger_origin},
            {"StorageProblem", get_storage_problem},
            {0},
        },
};

static void on_transition(TdadExport *export, gboolean active, const char *cause)
{
    tdad_export_emit(export, "Changed", "(bs)", active, cause);
}

TdadExport *tdad_export_standby(TdadRegistry *registry, const char *device, TdadStandby *standby)
{
    TdadExport *export = tdad_export_new(registry, device, &handlers, standby);

    TDAD_LISTEN(standby, "changed", tdad_export_refresh, export);
    TDAD_LISTEN(tdad_standby_get_state(standby), "transition", on_transition, export);
    return export;
}
