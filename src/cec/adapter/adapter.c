/* The abstract CEC adapter class, whose functions call the methods of an implementation. */
#include "cec/adapter/adapter.h"

#include "base/signal.h"

static guint received_signal;

G_DEFINE_ABSTRACT_TYPE(TdadCecAdapter, tdad_cec_adapter, G_TYPE_OBJECT)

static void tdad_cec_adapter_class_init(TdadCecAdapterClass *class)
{
    received_signal = tdad_signal_new_timed(G_TYPE_FROM_CLASS(class), "received");
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_cec_adapter_init(TdadCecAdapter *self)
{
}

TdadState tdad_cec_adapter_get_state(TdadCecAdapter *self)
{
    return TDAD_CEC_ADAPTER_GET_CLASS(self)->get_state(self);
}

const char *tdad_cec_adapter_get_problem(TdadCecAdapter *self)
{
    return TDAD_CEC_ADAPTER_GET_CLASS(self)->get_problem(self);
}

void tdad_cec_adapter_transmit_async(TdadCecAdapter *self, const TdadCecMessage *message,
                                     GAsyncReadyCallback callback, gpointer data)
{
    TDAD_CEC_ADAPTER_GET_CLASS(self)->transmit(self, message,
                                               g_task_new(self, NULL, callback, data));
}

bool tdad_cec_adapter_transmit_finish(TdadCecAdapter *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

void tdad_cec_adapter_set_addresses(TdadCecAdapter *self, uint16_t mask)
{
    if (!tdad_cec_adapter_allocates(self))
        TDAD_CEC_ADAPTER_GET_CLASS(self)->set_addresses(self, mask);
}

bool tdad_cec_adapter_allocates(TdadCecAdapter *self)
{
    return TDAD_CEC_ADAPTER_GET_CLASS(self)->request_addresses != NULL;
}

bool tdad_cec_adapter_request_addresses(TdadCecAdapter *self, const TdadCecAddressRequest *request,
                                        GError **error)
{
    return TDAD_CEC_ADAPTER_GET_CLASS(self)->request_addresses(self, request, error);
}

TdadCecGrant tdad_cec_adapter_get_grant(TdadCecAdapter *self)
{
    return TDAD_CEC_ADAPTER_GET_CLASS(self)->get_grant(self);
}

void tdad_cec_adapter_emit_received(TdadCecAdapter *self, const TdadCecMessage *message,
                                    int64_t usec)
{
    g_signal_emit(self, received_signal, 0, message, usec);
}
