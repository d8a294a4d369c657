/* The handlers of org.tdad.Panel1. */
#include "api/handlers/keypad.h"

#include "base/signal.h"
#include "input/key-names.h"

static GVariant *get_key_names(gpointer service)
{
    const char *names[TDAD_PANEL_KEYS];

    for (size_t i = 0; i < TDAD_PANEL_KEYS; i++) {
        const char *name = tdad_key_name(tdad_keypad_get_config(service)->codes[i]);

        names[i] = name ? name : "";
    }
    return g_variant_new_strv(names, TDAD_PANEL_KEYS);
}

static void on_queried(GObject *keypad, GAsyncResult *result, gpointer call)
{
    GVariantBuilder numbers = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_BYTESTRING);
    g_autoptr(GError) error = NULL;
    uint16_t keys;

    if (!tdad_keypad_query_finish(TDAD_KEYPAD(keypad), result, &keys, &error)) {
        tdad_call_finish(call, error);
        return;
    }
    for (unsigned i = 0; i < TDAD_PANEL_KEYS; i++) {
        if (keys & 1U << i)
            g_variant_builder_add(&numbers, "y", i + 1);
    }
    tdad_call_return(call, "(@ay)", g_variant_builder_end(&numbers));
}

static void handle_get_pressed_keys(gpointer service, TdadCall *call)
{
    tdad_keypad_query_async(service, on_queried, call);
}

static const TdadHandlers handlers = {
    .interface = "org.tdad.Panel1",
    .methods = (const TdadMethod[]){{"GetPressedKeys", handle_get_pressed_keys}, {0}},
    .properties = (const TdadProperty[]){{"KeyNames", get_key_names}, {0}},
};

static void on_key_changed(TdadExport *export, unsigned key, gboolean pressed, int64_t usec)
{
    tdad_export_emit(export, "KeyChanged", "(ybt)", key, pressed, (guint64)usec);
}

TdadExport *tdad_export_keypad(TdadRegistry *registry, const char *device, TdadKeypad *keypad)
{
    TdadExport *export = tdad_export_new(registry, device, &handlers, keypad);

    TDAD_LISTEN(keypad, "key-changed", on_key_changed, export);
    TDAD_LISTEN(keypad, "changed", tdad_export_refresh, export);
    return export;
}
