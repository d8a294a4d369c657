/* Helpers to declare and connect the GObject signals that carry events up through the layers. */
#pragma once

#include <glib-object.h>

/*
 * Declares a signal with no return value. After `name` come the number of arguments and their
 * types.
 */
#define TDAD_SIGNAL_NEW(class, name, ...)                                                          \
    g_signal_new(name, G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,           \
                 G_TYPE_NONE, __VA_ARGS__)

/*
 * Connects a signal so that handler(listener, arguments...) is called, until the GObject `listener`
 * is destroyed.
 */
#define TDAD_LISTEN(emitter, name, handler, listener)                                              \
    g_signal_connect_object(emitter, name, G_CALLBACK(handler), listener, G_CONNECT_SWAPPED)

/*
 * Declares a signal whose arguments are a pointer and an int64_t time. It is meant for events that
 * go from the chip's interrupt to a client, where latency matters. Emit it by the returned ID,
 * which avoids looking up its name.
 */
guint tdad_signal_new_timed(GType type, const char *name);

/* Like tdad_signal_new_timed(), for a signal whose only argument is the time. */
guint tdad_signal_new_instant(GType type, const char *name);
