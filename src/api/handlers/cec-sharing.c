/* The handlers of org.tdad.Cec1 for clients that join the daemon's logical address. */
#include "api/handlers/cec-sharing.h"

#include "base/signal.h"

/* The GObject data key under which the TdadCecSharing holds a weak reference to its export. */
#define EXPORT_KEY "tdad-export"

/* A call of TransmitJoined that is waiting for its result. */
typedef struct {
    TdadCall *call;
    uint32_t id;
} Transmission;

static void join_address(gpointer sharing, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    uint16_t physical;
    uint8_t logical;

    tdad_call_get(call, "(yq)", &logical, &physical);
    tdad_cec_sharing_join(sharing, tdad_call_get_peer(call), logical, physical, &error);
    tdad_call_finish(call, error);
}

static void leave_address(gpointer sharing, TdadCall *call)
{
    g_autoptr(GError) error = NULL;

    tdad_cec_sharing_leave(sharing, tdad_call_get_peer(call), &error);
    tdad_call_finish(call, error);
}

/*
 * Reports the result both as a signal and as the call's reply, because the client may have asked
 * for no reply.
 */
static void finish_transmission(TdadCecSharing *sharing, const Transmission *transmission,
                                const GError *error)
{
    g_autoptr(TdadExport) export = g_weak_ref_get(g_object_get_data(G_OBJECT(sharing), EXPORT_KEY));

    if (export)
        tdad_export_emit_to(export, tdad_call_get_peer(transmission->call), "JoinedMessageSent",
                            "(ust)", transmission->id,
                            error ? tdad_error_code_name(tdad_error_code(error)) : "ok",
                            (guint64)tdad_cec_sharing_now(sharing));
    tdad_call_finish(transmission->call, error);
}

static void on_transmitted(GObject *sharing, GAsyncResult *result, gpointer data)
{
    g_autofree Transmission *transmission = data;
    g_autoptr(GError) error = NULL;

    tdad_cec_sharing_transmit_finish(TDAD_CEC_SHARING(sharing), result, &error);
    finish_transmission(TDAD_CEC_SHARING(sharing), transmission, error);
}

static void transmit_joined(gpointer sharing, TdadCall *call)
{
    g_autoptr(GVariant) bytes = NULL;
    g_autoptr(GError) error = NULL;
    Transmission transmission = {.call = call};
    TdadCecMessage message;

    tdad_call_get(call, "(@ayu)", &bytes, &transmission.id);
    if (tdad_cec_message_from_variant(&message, bytes, &error))
        tdad_cec_sharing_transmit_async(sharing, tdad_call_get_peer(call), &message, on_transmitted,
                                        g_memdup2(&transmission, sizeof transmission));
    else
        finish_transmission(sharing, &transmission, error);
}

static GVariant *get_joined_clients(gpointer sharing)
{
    return g_variant_new_uint32(tdad_cec_sharing_count(sharing));
}

static void on_received(TdadExport *export, TdadPeer *peer, const TdadCecMessage *message,
                        int64_t usec)
{
    tdad_export_emit_to(export, peer, "JoinedMessageReceived", "(@ayt)",
                        tdad_cec_message_to_variant(message), (guint64)usec);
}

static void free_reference(gpointer reference)
{
    g_weak_ref_clear(reference);
    g_free(reference);
}

TdadExport *tdad_export_cec_sharing(TdadRegistry *registry, const char *device,
                                    TdadCecSharing *sharing)
{
    static const TdadMethod methods[] = {
        {"JoinAddress", join_address},
        {"LeaveAddress", leave_address},
        {"TransmitJoined", transmit_joined},
        {0},
    };
    static const TdadProperty properties[] = {{"JoinedClients", get_joined_clients}, {0}};
    static const TdadHandlers handlers = {"org.tdad.Cec1", methods, properties,
                                          .bounds_own_calls = true};
    TdadExport *export = tdad_export_new(registry, device, &handlers, sharing);
    GWeakRef *reference = g_new(GWeakRef, 1);

    g_weak_ref_init(reference, export);
    g_object_set_data_full(G_OBJECT(sharing), EXPORT_KEY, reference, free_reference);
    TDAD_LISTEN(sharing, "changed", tdad_export_refresh, export);
    TDAD_LISTEN(sharing, "received", on_received, export);
    return export;
}
