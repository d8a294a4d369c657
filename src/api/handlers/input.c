/* The handlers of org.tdad.Input1. */
#include "api/handlers/input.h"

#include "base/signal.h"
#include "input/key-names.h"

static const TdadHandlers handlers = {.interface = "org.tdad.Input1"};

static void emit(TdadExport *export, const char *signal, TdadKeySource source, uint16_t code,
                 const char *detail, int64_t usec)
{
    const char *name = tdad_key_name(code);
    g_autofree char *number = NULL;

    /*
     * An older libevdev may have no name for a key that the kernel's headers define. Send its
     * number instead.
     */
    if (!name)
        name = number = g_strdup_printf("0x%03x", code);
    tdad_export_emit(export, signal, "(ssst)", tdad_key_source_name(source), name, detail,
                     (guint64)usec);
}

static void on_key(TdadExport *export, const TdadKeyEvent *event)
{
    emit(export, "Key", event->source, event->code, tdad_key_state_name(event->state), event->usec);
}

static void on_gesture(TdadExport *export, const TdadGesture *gesture)
{
    emit(export, "Gesture", gesture->source, gesture->code, tdad_gesture_kind_name(gesture->kind),
         gesture->usec);
}

TdadExport *tdad_export_input(TdadRegistry *registry, const char *device, TdadInput *input,
                              TdadGestures *gestures)
{
    TdadExport *export = tdad_export_new(registry, device, &handlers, input);

    TDAD_LISTEN(input, "key", on_key, export);
    TDAD_LISTEN(gestures, "gesture", on_gesture, export);
    return export;
}
