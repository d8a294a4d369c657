/* The handlers of org.tdad.Input1. */
#include "api/handlers/input.h"

#include "base/signal.h"
#include "input/key-names.h"

static const TdadHandlers handlers = {.interface = "org.tdad.Input1"};

static void on_key(TdadExport *export, const TdadKeyEvent *event)
{
    const char *name = tdad_key_name(event->code);
    g_autofree char *number = NULL;

    /*
     * An older libevdev may have no name for a key that the kernel's headers define. Send its
     * number instead.
     */
    if (!name)
        name = number = g_strdup_printf("0x%03x", event->code);
    tdad_export_emit(export, "Key", "(ssst)", tdad_key_source_name(event->source), name,
                     tdad_key_state_name(event->state), (guint64)event->usec);
}

TdadExport *tdad_export_input(TdadRegistry *registry, const char *device, TdadInput *input)
{
    TdadExport *export = tdad_export_new(registry, device, &handlers, input);

    TDAD_LISTEN(input, "key", on_key, export);
    return export;
}
