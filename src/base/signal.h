/* Helpers to declare and connect the GObject signals that carry events up through the layers. */
#pragma once

#include <glib-object.h>

/* Declares a signal that returns nothing. After the name: the number of arguments, their types. */
#define TDAD_SIGNAL_NEW(class, name, ...)                                                          \
    g_signal_new(name, G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,           \
                 G_TYPE_NONE, __VA_ARGS__)

/* Calls handler(listener, arguments...) for as long as the GObject `listener` lives. */
#define TDAD_LISTEN(emitter, name, handler, listener)                                              \
    g_signal_connect_object(emitter, name, G_CALLBACK(handler), listener, G_CONNECT_SWAPPED)

/*
 * Declares a signal whose arguments are a pointer and an int64_t time, for the path from INT to a
 * client. Emit it by the ID that this returns, which saves looking up its name.
 */
guint tdad_signal_new_timed(GType type, const char *name);

/* The same for a signal whose only argument is the time. */
guint tdad_signal_new_instant(GType type, const char *name);
