/* Passes key events from CEC, infrared and the front panel to the listeners of the "key" signal. */
#include "input/input.h"

#include "base/signal.h"

struct _TdadInput {
    GObject parent;
};

G_DEFINE_FINAL_TYPE(TdadInput, tdad_input, G_TYPE_OBJECT)

static void tdad_input_class_init(TdadInputClass *class)
{
    TDAD_SIGNAL_NEW(class, "key", 1, G_TYPE_POINTER);
}

static void tdad_input_init(TdadInput *self)
{
}

TdadInput *tdad_input_new(void)
{
    return g_object_new(TDAD_TYPE_INPUT, NULL);
}

void tdad_input_emit(TdadInput *self, const TdadKeyEvent *event)
{
    g_signal_emit_by_name(self, "key", event);
}

const char *tdad_key_source_name(TdadKeySource source)
{
    static const char *const names[] = {"cec", "infrared", "panel"};

    return names[source];
}

const char *tdad_key_state_name(TdadKeyState state)
{
    static const char *const names[] = {"released", "pressed", "repeated"};

    return names[state];
}
