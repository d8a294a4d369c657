/* The handlers of org.tdad.Infrared1. */
#include "api/handlers/infrared.h"

#include "base/signal.h"
#include "input/key-names.h"

static GVariant *get_protocols(gpointer service)
{
    const TdadIrProtocols protocols = tdad_infrared_get_config(service)->protocols;
    GVariantBuilder names = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_STRING_ARRAY);

    for (TdadIrProtocols one = 1; one & TDAD_IR_PROTOCOL_ALL; one <<= 1) {
        if (protocols & one)
            g_variant_builder_add(&names, "s", tdad_ir_protocol_name(one));
    }
    return g_variant_builder_end(&names);
}

static void handle_set_protocols(gpointer service, TdadCall *call)
{
    g_autofree const char **names = NULL;
    g_autoptr(GError) error = NULL;
    TdadIrProtocols protocols;

    tdad_call_get(call, "(^a&s)", &names);
    if (tdad_ir_protocols_parse(names, &protocols, &error))
        tdad_infrared_set_protocols(service, protocols);
    tdad_call_finish(call, error);
}

static void handle_get_keymap(gpointer service, TdadCall *call)
{
    const TdadKeymap *keymap = tdad_infrared_get_config(service)->keymap;
    g_autoptr(GArray) scancodes = tdad_keymap_list(keymap);
    GVariantBuilder buttons = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));

    for (unsigned i = 0; i < scancodes->len; i++) {
        const TdadScancode code = g_array_index(scancodes, TdadScancode, i);

        g_variant_builder_add_parsed(
            &buttons, "{'protocol': <%s>, 'address': <%y>, 'command': <%y>, 'name': <%s>}",
            tdad_scancode_protocol(code), code.address, code.command,
            tdad_key_name(tdad_keymap_lookup(keymap, code)));
    }
    tdad_call_return(call, "(aa{sv})", &buttons);
}

static const TdadHandlers handlers = {
    .interface = "org.tdad.Infrared1",
    .methods = (const TdadMethod[]){{"SetProtocols", handle_set_protocols},
                                    {"GetKeymap", handle_get_keymap},
                                    {0}},
    .properties = (const TdadProperty[]){{"Protocols", get_protocols}, {0}},
};

static void on_received(TdadExport *export, const TdadIrCode *code, int64_t usec)
{
    tdad_export_emit(export, "Received", "(syybt)",
                     tdad_scancode_protocol((TdadScancode){.rc6 = code->rc6}), code->address,
                     code->command, code->toggle, (guint64)usec);
}

TdadExport *tdad_export_infrared(TdadRegistry *registry, const char *device, TdadInfrared *infrared)
{
    TdadExport *export = tdad_export_new(registry, device, &handlers, infrared);

    TDAD_LISTEN(infrared, "received", on_received, export);
    TDAD_LISTEN(infrared, "changed", tdad_export_refresh, export);
    return export;
}
