/* The handlers of org.tdad.Cec1 that send raw messages and claim logical addresses. */
#include "api/handlers/cec-line.h"

#include "base/signal.h"
#include "cec/line/causes.h"
#include "cec/line/request.h"
#include "cec/protocol/types.h"

enum {
    REPLY_TIMEOUT_MAX_MSEC = 60000
};

static void on_transmitted(GObject *bus, GAsyncResult *result, gpointer call)
{
    g_autoptr(GError) error = NULL;

    tdad_cec_bus_transmit_finish(TDAD_CEC_BUS(bus), result, &error);
    if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NO_LOGICAL_ADDRESS))
        tdad_cec_name_cause(TDAD_CEC_BUS(bus), error);
    tdad_call_finish(call, error);
}

static void transmit(gpointer addresses, TdadCall *call)
{
    g_autoptr(GVariant) bytes = NULL;
    g_autoptr(GError) error = NULL;
    TdadCecMessage message;

    tdad_call_get(call, "(@ay)", &bytes);
    if (!tdad_cec_message_from_variant(&message, bytes, &error))
        tdad_call_finish(call, error);
    else
        tdad_cec_bus_transmit_async(tdad_cec_addresses_get_bus(addresses), tdad_call_get_peer(call),
                                    TDAD_CEC_NORMAL, &message, on_transmitted, call);
}

static void on_replied(GObject *bus, GAsyncResult *result, gpointer call)
{
    g_autoptr(GError) error = NULL;
    TdadCecMessage reply;

    if (tdad_cec_request_finish(TDAD_CEC_BUS(bus), result, &reply, &error)) {
        tdad_call_return(call, "(@ay)", tdad_cec_message_to_variant(&reply));
    } else {
        tdad_cec_name_cause(TDAD_CEC_BUS(bus), error);
        tdad_call_finish(call, error);
    }
}

static void request(gpointer addresses, TdadCall *call)
{
    g_autoptr(GVariant) bytes = NULL;
    g_autoptr(GError) error = NULL;
    TdadCecMessage message;
    uint8_t opcode;
    uint32_t msec;

    tdad_call_get(call, "(@ayyu)", &bytes, &opcode, &msec);
    if (!tdad_cec_message_from_variant(&message, bytes, &error))
        tdad_call_finish(call, error);
    else if (message.length == 1)
        tdad_call_fail(call, TDAD_ERROR_INVALID_ARGUMENT,
                       "a message with no opcode gets no reply; use Poll");
    else if (msec > REPLY_TIMEOUT_MAX_MSEC)
        tdad_call_fail(call, TDAD_ERROR_INVALID_ARGUMENT,
                       "timeoutMsec is %u, but at most %d is allowed", msec,
                       REPLY_TIMEOUT_MAX_MSEC);
    else
        tdad_cec_request_async(tdad_cec_addresses_get_bus(addresses), tdad_call_get_peer(call),
                               TDAD_CEC_NORMAL, &message, opcode,
                               msec ? msec * TDAD_MSEC : TDAD_CEC_REPLY_TIMEOUT, on_replied, call);
}

static void on_polled(GObject *bus, GAsyncResult *result, gpointer call)
{
    g_autoptr(GError) error = NULL;
    bool present;

    if (tdad_cec_bus_poll_finish(TDAD_CEC_BUS(bus), result, &present, &error))
        tdad_call_return(call, "(b)", (gboolean)present);
    else
        tdad_call_finish(call, error);
}

static void poll_address(gpointer addresses, TdadCall *call)
{
    uint8_t address;

    tdad_call_get(call, "(y)", &address);
    if (address >= CEC_LOG_ADDR_BROADCAST)
        tdad_call_fail(call, TDAD_ERROR_INVALID_ARGUMENT,
                       "address is %u, but only 0 to 14 can be polled", address);
    else
        tdad_cec_bus_poll_async(tdad_cec_addresses_get_bus(addresses), tdad_call_get_peer(call),
                                TDAD_CEC_NORMAL, tdad_cec_addresses_get_primary(addresses), address,
                                on_polled, call);
}

static void check_address(gpointer addresses, TdadCall *call)
{
    TdadCecBus *bus = tdad_cec_addresses_get_bus(addresses);
    uint8_t address;

    tdad_call_get(call, "(y)", &address);
    if (address >= CEC_LOG_ADDR_BROADCAST)
        tdad_call_fail(call, TDAD_ERROR_INVALID_ARGUMENT,
                       "address is %u, but only 0 to 14 can be checked", address);
    else if (tdad_cec_adapter_allocates(tdad_cec_bus_get_adapter(bus)))
        tdad_call_fail(call, TDAD_ERROR_NOT_SUPPORTED,
                       "the kernel does not poll an address that it holds");
    else
        tdad_cec_bus_poll_own_async(bus, tdad_call_get_peer(call), address, on_polled, call);
}

static void on_claimed(GObject *addresses, GAsyncResult *result, gpointer call)
{
    g_autoptr(GError) error = NULL;

    tdad_cec_addresses_claim_finish(TDAD_CEC_ADDRESSES(addresses), result, &error);
    tdad_call_finish(call, error);
}

static void claim_address(gpointer addresses, TdadCall *call)
{
    uint8_t address;

    tdad_call_get(call, "(y)", &address);
    tdad_cec_addresses_claim_async(addresses, tdad_call_get_peer(call), address, on_claimed, call);
}

static void release_address(gpointer addresses, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    uint8_t address;

    tdad_call_get(call, "(y)", &address);
    tdad_cec_addresses_release(addresses, tdad_call_get_peer(call), address, &error);
    tdad_call_finish(call, error);
}

static GVariant *get_logical_addresses(gpointer addresses)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_BYTESTRING);

    for (size_t i = 0; i < TDAD_CEC_TYPES_MAX; i++)
        if (tdad_cec_addresses_get_at(addresses, i) != CEC_LOG_ADDR_UNREGISTERED)
            g_variant_builder_add(&list, "y", tdad_cec_addresses_get_at(addresses, i));
    return g_variant_builder_end(&list);
}

static GVariant *get_device_types(gpointer addresses)
{
    const TdadCecAddressConfig *config = tdad_cec_addresses_get_config(addresses);
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_STRING_ARRAY);

    for (size_t i = 0; i < config->count; i++)
        g_variant_builder_add(&list, "s", tdad_cec_type_by_code(config->types[i])->name);
    return g_variant_builder_end(&list);
}

static GVariant *get_claimed_addresses(gpointer addresses)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_BYTESTRING);

    for (int address = 0; address < CEC_LOG_ADDR_BROADCAST; address++)
        if (tdad_cec_addresses_get_claimed(addresses) >> address & 1)
            g_variant_builder_add(&list, "y", address);
    return g_variant_builder_end(&list);
}

static GVariant *get_physical_address(gpointer addresses)
{
    return g_variant_new_uint16(tdad_cec_addresses_get_physical(addresses));
}

static void on_received(TdadExport *export, const TdadCecMessage *message, int64_t usec)
{
    tdad_export_emit(export, "MessageReceived", "(@ayt)", tdad_cec_message_to_variant(message),
                     (guint64)usec);
}

static void on_sent(TdadExport *export, const TdadCecMessage *message, const GError *failure,
                    TdadPeer *peer, int64_t usec)
{
    tdad_export_emit(export, "MessageSent", "(@ayst)", tdad_cec_message_to_variant(message),
                     failure ? tdad_error_code_name(tdad_error_code(failure)) : "ok",
                     (guint64)usec);
}

TdadExport *tdad_export_cec_line(TdadRegistry *registry, const char *device,
                                 TdadCecAddresses *addresses)
{
    /*
     * Requests need limits of their own: a request leaves the transmit queue once it is sent, but
     * may then wait up to a minute for its reply.
     */
    static const TdadCallLimits request_limits = {"requests", 256, 256};
    static const TdadMethod methods[] = {
        {"Transmit", transmit},
        {"Request", request, &request_limits},
        {"Poll", poll_address},
        {"CheckAddress", check_address},
        {"ClaimAddress", claim_address},
        {"ReleaseAddress", release_address},
        {0},
    };
    static const TdadProperty properties[] = {
        {"LogicalAddresses", get_logical_addresses},
        {"DeviceTypes", get_device_types},
        {"ClaimedAddresses", get_claimed_addresses},
        {"PhysicalAddress", get_physical_address},
        {0},
    };
    static const TdadHandlers handlers = {"org.tdad.Cec1", methods, properties,
                                          .bounds_own_calls = true};
    TdadExport *export = tdad_export_new(registry, device, &handlers, addresses);
    TdadCecBus *bus = tdad_cec_addresses_get_bus(addresses);

    TDAD_LISTEN(addresses, "changed", tdad_export_refresh, export);
    TDAD_LISTEN(bus, "received", on_received, export);
    TDAD_LISTEN(bus, "sent", on_sent, export);
    return export;
}
