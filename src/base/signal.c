/*
 * Declares the signals that carry each received message from the chip's interrupt to a client. They
 * use generated marshallers, because GLib's generic one calls through libffi, which costs more than
 * the socket latency target leaves room for. docs/internals/performance.md has the figures.
 */
#include "base/signal.h"

#include "marshal.h"

guint tdad_signal_new_timed(GType type, const char *name)
{
    const guint id =
        g_signal_new(name, type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, tdad_marshal_VOID__POINTER_INT64,
                     G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_INT64);

    g_signal_set_va_marshaller(id, type, tdad_marshal_VOID__POINTER_INT64v);
    return id;
}

guint tdad_signal_new_instant(GType type, const char *name)
{
    const guint id = g_signal_new(name, type, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  tdad_marshal_VOID__INT64, G_TYPE_NONE, 1, G_TYPE_INT64);

    g_signal_set_va_marshaller(id, type, tdad_marshal_VOID__INT64v);
    return id;
}
