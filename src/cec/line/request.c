/* Sends a CEC message, and picks out its reply from the received messages. */
#include "cec/line/request.h"

#include "base/error.h"
#include "base/signal.h"
#include "base/tasks.h"

/* The data of a request's task. The request holds a reference to the task until it is completed. */
typedef struct {
    TdadCecMessage message;
    uint8_t reply_opcode;
    int64_t timeout;
    TdadPeer *peer;
    TdadTimer *timer; /* the reply timeout, which starts once the message has been sent */
    TdadCecMessage reply;
    int64_t reply_seen;
} Request;

static void request_free(gpointer data)
{
    Request *request = data;

    tdad_timer_free(request->timer);
    g_clear_object(&request->peer);
    g_free(request);
}

static TdadClock *clock_of(GTask *task)
{
    return tdad_cec_bus_get_context(g_task_get_source_object(task))->clock;
}

static void end(GTask *task, GError *error)
{
    Request *request = g_task_get_task_data(task);

    tdad_timer_stop(request->timer);
    g_signal_handlers_disconnect_by_data(g_task_get_source_object(task), task);
    if (request->peer)
        g_signal_handlers_disconnect_by_data(request->peer, task);
    tdad_task_complete(task, error);
}

static bool is_refusal(const Request *request, const TdadCecMessage *reply)
{
    return tdad_cec_has_opcode(reply, CEC_MSG_FEATURE_ABORT) && reply->length >= 3 &&
           !tdad_cec_is_broadcast(reply) && tdad_cec_has_opcode(&request->message, reply->bytes[2]);
}

static bool is_reply(const Request *request, const TdadCecMessage *reply)
{
    const TdadCecMessage *asked = &request->message;

    if (!tdad_cec_is_broadcast(asked) && tdad_cec_initiator(reply) != tdad_cec_destination(asked))
        return false;
    if (!tdad_cec_is_broadcast(reply) && tdad_cec_destination(reply) != tdad_cec_initiator(asked))
        return false;
    /* Ignore the request's own echo. The bus delivers the box's broadcasts to the box too while any
     * client has claimed an address. */
    if (tdad_cec_message_equal(reply, asked))
        return false;
    if (tdad_cec_has_opcode(reply, CEC_MSG_FEATURE_ABORT))
        return is_refusal(request, reply);
    return tdad_cec_has_opcode(reply, request->reply_opcode);
}

static void end_with_reply(GTask *task)
{
    static const char *const reasons[] = {
        [CEC_OP_ABORT_UNRECOGNIZED_OP] = "it does not know the opcode",
        [CEC_OP_ABORT_INCORRECT_MODE] = "it is not in the right mode",
        [CEC_OP_ABORT_NO_SOURCE] = "it cannot provide the source",
        [CEC_OP_ABORT_INVALID_OP] = "an operand is invalid",
        [CEC_OP_ABORT_REFUSED] = "it refuses",
    };
    const Request *request = g_task_get_task_data(task);
    const TdadCecMessage *reply = &request->reply;
    const bool explained = reply->length >= 4 && reply->bytes[3] < G_N_ELEMENTS(reasons);

    if (!is_refusal(request, reply))
        end(task, NULL);
    else
        end(task, g_error_new(TDAD_ERROR, TDAD_ERROR_FEATURE_ABORTED,
                              "%s answered opcode 0x%02x with Feature Abort: %s",
                              tdad_cec_address_name(tdad_cec_initiator(reply)), reply->bytes[2],
                              explained ? reasons[reply->bytes[3]] : "it gives no reason"));
}

static void on_received(GTask *task, const TdadCecMessage *message)
{
    Request *request = g_task_get_task_data(task);

    if (!is_reply(request, message))
        return;
    request->reply = *message;
    request->reply_seen = tdad_clock_now(clock_of(task));
    if (tdad_timer_is_running(request->timer))
        end_with_reply(task);
}

static void on_timeout(gpointer data)
{
    const Request *request = g_task_get_task_data(data);
    const bool broadcast = tdad_cec_is_broadcast(&request->message);

    end(data,
        g_error_new(TDAD_ERROR, TDAD_ERROR_TIMEOUT,
                    "the message was sent, but %s%s with opcode 0x%02x within %" G_GINT64_FORMAT
                    " ms",
                    broadcast ? "" : tdad_cec_address_name(tdad_cec_destination(&request->message)),
                    broadcast ? "nobody replied" : " did not reply", request->reply_opcode,
                    request->timeout / TDAD_MSEC));
}

/* Ends the wait for a reply if the client has left or the adapter has become unreachable. */
static void cancel_if_abandoned(GTask *task)
{
    const Request *request = g_task_get_task_data(task);

    if (!tdad_timer_is_running(request->timer))
        return;
    if (request->peer && tdad_peer_is_gone(request->peer))
        end(task, g_error_new(TDAD_ERROR, TDAD_ERROR_CANCELLED, "the client has left"));
    else if (tdad_cec_bus_get_state(g_task_get_source_object(task)) == TDAD_STATE_UNREACHABLE)
        end(task, g_error_new(TDAD_ERROR, TDAD_ERROR_UNREACHABLE,
                              "the message was sent, but the device went away before the reply"));
}

static void on_sent(GObject *bus, GAsyncResult *result, gpointer data)
{
    GTask *task = data;
    const Request *request = g_task_get_task_data(task);
    GError *error = NULL;

    if (!tdad_cec_bus_transmit_finish(TDAD_CEC_BUS(bus), result, &error)) {
        end(task, error);
    } else if (request->reply.length > 0 &&
               tdad_clock_now(clock_of(task)) - request->reply_seen < TDAD_CEC_EARLY_REPLY_WINDOW) {
        end_with_reply(task);
    } else {
        tdad_timer_start(request->timer, request->timeout);
        cancel_if_abandoned(task);
    }
}

void tdad_cec_request_async(TdadCecBus *bus, TdadPeer *peer, TdadCecPriority priority,
                            const TdadCecMessage *message, uint8_t reply_opcode, int64_t timeout,
                            GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(bus, NULL, callback, data);
    const Request request = {
        .message = *message,
        .reply_opcode = reply_opcode,
        .timeout = timeout,
        .peer = peer ? g_object_ref(peer) : NULL,
        .timer = tdad_timer_new(clock_of(task), on_timeout, task),
    };

    g_task_set_task_data(task, g_memdup2(&request, sizeof request), request_free);
    TDAD_LISTEN(bus, "received", on_received, task);
    TDAD_LISTEN(bus, "changed", cancel_if_abandoned, task);
    if (peer)
        TDAD_LISTEN(peer, "gone", cancel_if_abandoned, task);
    tdad_cec_bus_transmit_async(bus, peer, priority, message, on_sent, task);
}

bool tdad_cec_request_finish(TdadCecBus *bus, GAsyncResult *result, TdadCecMessage *reply,
                             GError **error)
{
    const Request *request = g_task_get_task_data(G_TASK(result));

    if (reply)
        *reply = request->reply;
    return g_task_propagate_boolean(G_TASK(result), error);
}
