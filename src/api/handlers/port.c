/* The handlers of org.tdad.Port1. */
#include "api/handlers/port.h"

#include "base/signal.h"

static void on_mode_set(GObject *mode_switch, GAsyncResult *result, gpointer call)
{
    g_autoptr(GError) error = NULL;

    tdad_mode_switch_set_finish(TDAD_MODE_SWITCH(mode_switch), result, &error);
    tdad_call_finish(call, error);
}

static void set_power(gpointer port, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    const char *name = NULL;
    TdadPortMode mode;

    tdad_call_get(call, "(&s)", &name);
    if (tdad_port_mode_parse(name, &mode, &error))
        tdad_mode_switch_set_async(tdad_port_get_switch(port), mode, on_mode_set, call);
    else
        tdad_call_finish(call, error);
}

static void on_edid_read(GObject *sink, GAsyncResult *result, gpointer call)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) edid = tdad_sink_read_finish(TDAD_SINK(sink), result, &error);

    if (edid)
        tdad_call_return(call, "(@ay)",
                         g_variant_new_from_bytes(G_VARIANT_TYPE_BYTESTRING, edid, TRUE));
    else
        tdad_call_finish(call, error);
}

static void read_edid(gpointer port, TdadCall *call)
{
    tdad_sink_read_async(tdad_port_get_sink(port), on_edid_read, call);
}

static GVariant *get_connected(gpointer port)
{
    return g_variant_new_boolean(tdad_port_is_connected(port));
}

static GVariant *get_powered(gpointer port)
{
    return g_variant_new_boolean(tdad_mode_switch_get(tdad_port_get_switch(port)) == TDAD_PORT_ON);
}

static GVariant *get_power(gpointer port)
{
    const TdadPortMode mode = tdad_mode_switch_get(tdad_port_get_switch(port));

    return g_variant_new_string(tdad_port_mode_name(mode));
}

static GVariant *get_edid_address(gpointer port)
{
    return g_variant_new_uint16(tdad_port_get_edid(port)->address);
}

static GVariant *get_display_name(gpointer port)
{
    return g_variant_new_string(tdad_port_get_edid(port)->name);
}

static GVariant *get_connector(gpointer port)
{
    return g_variant_new_string(tdad_port_get_connector(port));
}

static GVariant *get_problem(gpointer port)
{
    return g_variant_new_string(tdad_port_get_problem(port));
}

static GVariant *get_warning(gpointer port)
{
    const char *warning = tdad_port_get_edid(port)->warning;

    return g_variant_new_string(warning ? warning : "");
}

static const TdadMethod methods[] = {
    {"SetPower", set_power},
    {"ReadEdid", read_edid},
    {0},
};

static const TdadProperty properties[] = {
    {"Connected", get_connected},
    {"Powered", get_powered},
    {"Power", get_power},
    {"EdidAddress", get_edid_address},
    {"DisplayName", get_display_name},
    {"Connector", get_connector},
    {"Problem", get_problem},
    {"Warning", get_warning},
    {0},
};

static const TdadHandlers handlers = {"org.tdad.Port1", methods, properties};

TdadExport *tdad_export_port(TdadRegistry *registry, const char *device, TdadPort *port)
{
    TdadExport *export = tdad_export_new(registry, device, &handlers, port);

    TDAD_LISTEN(port, "changed", tdad_export_refresh, export);
    return export;
}
