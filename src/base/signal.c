/* Marshallers for the signals between INT and a client. GLib's generic one goes through libffi. */
#include "base/signal.h"

#include <stdint.h>

typedef void (*TimedHandler)(gpointer first, gpointer thing, int64_t usec, gpointer last);
typedef void (*InstantHandler)(gpointer first, int64_t usec, gpointer last);

static void call_timed(GClosure *closure, gpointer instance, gpointer thing, int64_t usec)
{
    const TimedHandler handler = (TimedHandler)((GCClosure *)closure)->callback;

    if (G_CCLOSURE_SWAP_DATA(closure))
        handler(closure->data, thing, usec, instance);
    else
        handler(instance, thing, usec, closure->data);
}

static void marshal_timed(GClosure *closure, GValue *result, guint count, const GValue *values,
                          gpointer hint, gpointer data)
{
    call_timed(closure, g_value_peek_pointer(&values[0]), g_value_get_pointer(&values[1]),
               g_value_get_int64(&values[2]));
}

static void marshal_timed_va(GClosure *closure, GValue *result, gpointer instance,
                             va_list arguments, gpointer data, int count, GType *types)
{
    va_list copy;
    gpointer thing;
    int64_t usec;

    va_copy(copy, arguments);
    thing = va_arg(copy, gpointer);
    usec = va_arg(copy, int64_t);
    va_end(copy);
    call_timed(closure, instance, thing, usec);
}

guint tdad_signal_new_timed(GType type, const char *name)
{
    const guint id = g_signal_new(name, type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, marshal_timed,
                                  G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_INT64);

    g_signal_set_va_marshaller(id, type, marshal_timed_va);
    return id;
}

static void call_instant(GClosure *closure, gpointer instance, int64_t usec)
{
    const InstantHandler handler = (InstantHandler)((GCClosure *)closure)->callback;

    if (G_CCLOSURE_SWAP_DATA(closure))
        handler(closure->data, usec, instance);
    else
        handler(instance, usec, closure->data);
}

static void marshal_instant(GClosure *closure, GValue *result, guint count, const GValue *values,
                            gpointer hint, gpointer data)
{
    call_instant(closure, g_value_peek_pointer(&values[0]), g_value_get_int64(&values[1]));
}

static void marshal_instant_va(GClosure *closure, GValue *result, gpointer instance,
                               va_list arguments, gpointer data, int count, GType *types)
{
    va_list copy;
    int64_t usec;

    va_copy(copy, arguments);
    usec = va_arg(copy, int64_t);
    va_end(copy);
    call_instant(closure, instance, usec);
}

guint tdad_signal_new_instant(GType type, const char *name)
{
    const guint id = g_signal_new(name, type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, marshal_instant,
                                  G_TYPE_NONE, 1, G_TYPE_INT64);

    g_signal_set_va_marshaller(id, type, marshal_instant_va);
    return id;
}
