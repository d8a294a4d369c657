/* The abstract CEC adapter class, whose functions call the methods of an implementation. */
#include "cec/adapter/adapter.h"

#include "base/error.h"
#include "base/signal.h"

static guint received_signal;

typedef struct {
    char *line_fault;
} TdadCecAdapterPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(TdadCecAdapter, tdad_cec_adapter, G_TYPE_OBJECT)

static void finalize(GObject *object)
{
    TdadCecAdapterPrivate *state = tdad_cec_adapter_get_instance_private(TDAD_CEC_ADAPTER(object));

    g_free(state->line_fault);
    G_OBJECT_CLASS(tdad_cec_adapter_parent_class)->finalize(object);
}

static void tdad_cec_adapter_class_init(TdadCecAdapterClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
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

const char *tdad_cec_adapter_get_receive_problem(TdadCecAdapter *self)
{
    const TdadCecAdapterClass *class = TDAD_CEC_ADAPTER_GET_CLASS(self);

    return class->get_receive_problem ? class->get_receive_problem(self) : NULL;
}

const char *tdad_cec_adapter_get_line_fault(TdadCecAdapter *self)
{
    const TdadCecAdapterPrivate *state = tdad_cec_adapter_get_instance_private(self);

    return state->line_fault;
}

static bool is_line_fault(TdadError code)
{
    return code == TDAD_ERROR_LINE_BUSY || code == TDAD_ERROR_BIT_TIMING ||
           code == TDAD_ERROR_ARBITRATION_LOST || code == TDAD_ERROR_CEC_OFF ||
           code == TDAD_ERROR_CHIP_BUSY || code == TDAD_ERROR_FAILED;
}

void tdad_cec_adapter_transmit_async(TdadCecAdapter *self, const TdadCecMessage *message,
                                     GAsyncReadyCallback callback, gpointer data)
{
    TDAD_CEC_ADAPTER_GET_CLASS(self)->transmit(self, message,
                                               g_task_new(self, NULL, callback, data));
}

void tdad_cec_adapter_note_result(TdadCecAdapter *self, const GError *error)
{
    TdadCecAdapterPrivate *state = tdad_cec_adapter_get_instance_private(self);

    g_free(state->line_fault);
    state->line_fault =
        error && is_line_fault(tdad_error_code(error)) ? g_strdup(error->message) : NULL;
}

bool tdad_cec_adapter_transmit_finish(TdadCecAdapter *self, GAsyncResult *result, GError **error)
{
    const char *receive_problem = tdad_cec_adapter_get_receive_problem(self);
    GError *cause = NULL;
    const bool sent = g_task_propagate_boolean(G_TASK(result), &cause);

    /*
     * A chip that runs on battery reports only that its CEC interface is off, so give the real
     * reason instead.
     */
    if (receive_problem && g_error_matches(cause, TDAD_ERROR, TDAD_ERROR_CEC_OFF)) {
        g_clear_error(&cause);
        g_set_error_literal(&cause, TDAD_ERROR, TDAD_ERROR_CEC_OFF, receive_problem);
    }
    tdad_cec_adapter_note_result(self, cause);
    if (!sent)
        g_propagate_error(error, cause);
    return sent;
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

void tdad_cec_adapter_set_features(TdadCecAdapter *self, const TdadCecFeatures *features)
{
    if (tdad_cec_adapter_allocates(self))
        TDAD_CEC_ADAPTER_GET_CLASS(self)->set_features(self, features);
}

void tdad_cec_adapter_emit_received(TdadCecAdapter *self, const TdadCecMessage *message,
                                    int64_t usec)
{
    g_signal_emit(self, received_signal, 0, message, usec);
}
