/* Holds a method call's arguments and caller, and passes its result to the transport. */
#include "api/call.h"

struct TdadCall {
    TdadPeer *peer;
    GVariant *arguments;
    TdadCallReplyFunc reply;
    gpointer data;
    struct {
        GDestroyNotify callback;
        gpointer data;
    } on_end[2];
    size_t on_end_count;
};

TdadCall *tdad_call_new(TdadPeer *peer, GVariant *arguments, TdadCallReplyFunc reply, gpointer data)
{
    TdadCall *call = g_new(TdadCall, 1);

    *call = (TdadCall){g_object_ref(peer), g_variant_ref_sink(arguments), reply, data};
    return call;
}

void tdad_call_get(TdadCall *call, const char *format, ...)
{
    va_list targets;

    va_start(targets, format);
    g_variant_get_va(call->arguments, format, NULL, &targets);
    va_end(targets);
}

TdadPeer *tdad_call_get_peer(TdadCall *call)
{
    return call->peer;
}

void tdad_call_on_end(TdadCall *call, GDestroyNotify callback, gpointer data)
{
    g_assert(call->on_end_count < G_N_ELEMENTS(call->on_end));
    call->on_end[call->on_end_count].callback = callback;
    call->on_end[call->on_end_count++].data = data;
}

static void end(TdadCall *call, GVariant *results, const GError *error)
{
    for (size_t i = 0; i < call->on_end_count; i++)
        call->on_end[i].callback(call->on_end[i].data);
    call->reply(call->data, results, error);
    g_object_unref(call->peer);
    g_variant_unref(call->arguments);
    g_free(call);
}

void tdad_call_return(TdadCall *call, const char *format, ...)
{
    g_autoptr(GVariant) results = NULL;
    va_list values;

    va_start(values, format);
    results = g_variant_ref_sink(g_variant_new_va(format, NULL, &values));
    va_end(values);
    end(call, results, NULL);
}

void tdad_call_fail(TdadCall *call, TdadError code, const char *format, ...)
{
    g_autofree char *message = NULL;
    g_autofree char *valid = NULL;
    g_autoptr(GError) error = NULL;
    va_list values;

    va_start(values, format);
    message = g_strdup_vprintf(format, values);
    va_end(values);
    /* A file name in the message can contain any bytes, but D-Bus and Varlink carry only UTF-8. */
    valid = g_utf8_make_valid(message, -1);
    error = g_error_new_literal(TDAD_ERROR, code, valid);
    end(call, NULL, error);
}

void tdad_call_finish(TdadCall *call, const GError *error)
{
    if (error)
        tdad_call_fail(call, tdad_error_code(error), "%s", error->message);
    else
        tdad_call_return(call, "()");
}
