/* Creates the CEC device, and passes each received message to the handler of its opcode. */
#include "base/error.h"
#include "base/signal.h"
#include "cec/device/cec-device-private.h"

G_DEFINE_FINAL_TYPE(TdadCecDevice, tdad_cec_device, G_TYPE_OBJECT)

static void finalize(GObject *object)
{
    TdadCecDevice *self = TDAD_CEC_DEVICE(object);

    tdad_cec_amplifier_clear(self);
    g_clear_object(&self->deck_reporter);
    g_object_unref(self->scan);
    g_object_unref(self->neighbours);
    g_object_unref(self->facts);
    g_object_unref(self->claims);
    g_object_unref(self->addresses);
    g_object_unref(self->bus);
    tdad_cec_device_config_clear(&self->config);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_cec_device_parent_class)->finalize(object);
}

static void tdad_cec_device_class_init(TdadCecDeviceClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
    TDAD_SIGNAL_NEW(class, "power-requested", 2, G_TYPE_BOOLEAN, G_TYPE_UINT);
    TDAD_SIGNAL_NEW(class, "tv-on", 0);
    TDAD_SIGNAL_NEW(class, "tv-off", 1, G_TYPE_BOOLEAN);
    TDAD_SIGNAL_NEW(class, "audio-requested", 2, G_TYPE_UINT, G_TYPE_BOOLEAN);
    TDAD_SIGNAL_NEW(class, "conflict", 2, G_TYPE_STRING, G_TYPE_UINT);
    TDAD_SIGNAL_NEW(class, "observed", 1, G_TYPE_POINTER);
    TDAD_SIGNAL_NEW(class, "sent", 1, G_TYPE_POINTER);
}

static void tdad_cec_device_init(TdadCecDevice *self)
{
    /* Some TVs forward remote control keys only to a device whose menu is active. */
    self->status = (TdadCecStatus){.power = CEC_OP_POWER_STATUS_ON,
                                   .deck = CEC_OP_DECK_INFO_STOP,
                                   .menu_active = true,
                                   .active_path = CEC_PHYS_ADDR_INVALID};
    self->listening = true;
    self->tv_vendor = CEC_VENDOR_ID_NONE;
    self->tv_power = TDAD_CEC_UNKNOWN;
}

void tdad_cec_device_notify(TdadCecDevice *self)
{
    g_signal_emit_by_name(self, "changed");
}

bool tdad_cec_device_owns(TdadCecDevice *self, uint8_t address)
{
    return address != CEC_LOG_ADDR_UNREGISTERED &&
           (tdad_cec_addresses_get_own(self->addresses) & 1u << address);
}

void tdad_cec_device_announce(TdadCecDevice *self, TdadPeer *cause, const TdadCecMessage *message)
{
    if (self->closed || !tdad_cec_device_owns(self, tdad_cec_initiator(message)))
        return;
    tdad_cec_bus_cancel_replaced(self->bus, message);
    tdad_cec_bus_announce(self->bus, cause, message);
}

void tdad_cec_device_send(TdadCecDevice *self, const TdadCecMessage *message)
{
    /*
     * An answer carries the current status, so it replaces any queued announcement of the same
     * status.
     */
    tdad_cec_device_announce(self, NULL, message);
}

void tdad_cec_device_refuse(TdadCecDevice *self, const TdadCecIncoming *in, uint8_t reason)
{
    if (!tdad_cec_is_broadcast(in->message))
        TDAD_CEC_REPLY(self, in, CEC_MSG_FEATURE_ABORT, in->message->bytes[1], reason);
}

static void report_conflict(TdadCecDevice *self, const char *kind, uint16_t *logged,
                            uint8_t address, const char *remedy)
{
    tdad_counters_add(self->context.counters, "addressConflicts", 1);
    if (!(*logged & 1u << address))
        g_warning("%s: another device (%s) has this box's %s address; %s", self->context.name,
                  tdad_cec_address_name(address), kind, remedy);
    *logged |= (uint16_t)(1u << address);
    g_signal_emit_by_name(self, "conflict", kind, (guint)address);
}

static void on_conflict(TdadCecDevice *self, guint address)
{
    report_conflict(self, "logical", &self->logical_conflicts, (uint8_t)address,
                    "use LogicalAddresses=auto, or restart that device");
}

static bool is_local(TdadCecDevice *self, uint8_t address)
{
    return tdad_cec_device_owns(self, address) ||
           (tdad_cec_addresses_get_claimed(self->addresses) & 1u << address);
}

static void observe(TdadCecDevice *self, const TdadCecMessage *message)
{
    const uint8_t from = tdad_cec_initiator(message);

    tdad_cec_facts_note_command(self->facts, message);
    tdad_cec_routing_observe(self, message);
    tdad_cec_neighbours_observe(self->neighbours, message);
    tdad_cec_facts_learn(self->facts, message);
    g_signal_emit_by_name(self, "observed", message);
    if (tdad_cec_has_opcode(message, CEC_MSG_REPORT_PHYSICAL_ADDR) && !is_local(self, from) &&
        tdad_cec_addresses_get_own(self->addresses) &&
        tdad_cec_physical_at(message, 2) == tdad_cec_addresses_get_physical(self->addresses))
        report_conflict(self, "physical", &self->physical_conflicts, from,
                        "set PhysicalAddress to the input that the box is plugged into");
}

static void handle(TdadCecDevice *self, const TdadCecIncoming *in)
{
    static const TdadCecHandler *const tables[] = {
        tdad_cec_identity_handlers, tdad_cec_routing_handlers, tdad_cec_control_handlers};
    const uint8_t opcode = in->message->bytes[1];

    if (tdad_cec_claims_has(self->claims, opcode) || tdad_cec_vendors_handle(self, in) ||
        tdad_cec_amplifier_handle(self, in))
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (const TdadCecHandler *handler = tables[i]; handler->handle; handler++) {
            if (handler->opcode == opcode) {
                handler->handle(self, in);
                return;
            }
        }
    }
    if (!(self->expected[opcode] & 1u << in->from))
        tdad_cec_device_refuse(self, in, CEC_OP_ABORT_UNRECOGNIZED_OP);
}

static void on_received(TdadCecDevice *self, const TdadCecMessage *message, int64_t usec)
{
    const TdadCecIncoming in = {
        .message = message,
        .operands = message->bytes + 2,
        .from = tdad_cec_initiator(message),
        .own = tdad_cec_is_broadcast(message) ? tdad_cec_addresses_get_primary(self->addresses)
                                              : tdad_cec_destination(message),
        .usec = usec,
    };

    /*
     * Ignore polls, and the daemon's own broadcasts, which come back while a client has claimed an
     * address.
     */
    if (message->length < 2 ||
        (tdad_cec_is_broadcast(message) && tdad_cec_device_owns(self, in.from)))
        return;
    if (tdad_cec_message_fault(message)) {
        tdad_counters_add(self->context.counters, "messagesMalformed", 1);
        return;
    }
    if (!tdad_cec_device_owns(self, in.from))
        observe(self, message);
    if (tdad_cec_device_owns(self, in.own))
        handle(self, &in);
}

/*
 * Records which reply a sent message asks for, so that the reply is not refused with Feature Abort.
 */
static void expect_reply(TdadCecDevice *self, const TdadCecMessage *message, bool from_client)
{
    const uint8_t opcode = message->bytes[1];
    const TdadCecOpcode *entry = tdad_cec_opcode_find(opcode);
    const bool private =
        !entry || opcode == CEC_MSG_VENDOR_COMMAND || opcode == CEC_MSG_VENDOR_COMMAND_WITH_ID;
    const uint16_t whom = (uint16_t)(1u << tdad_cec_destination(message));

    if (!private)
        self->expected[entry->reply] |= whom;
    else if (from_client)
        self->expected[opcode] |= whom;
}

static void on_sent(TdadCecDevice *self, const TdadCecMessage *message, const GError *failure,
                    TdadPeer *peer)
{
    const uint8_t to = tdad_cec_destination(message);

    if (!tdad_cec_device_owns(self, to) &&
        (!failure || tdad_error_code(failure) == TDAD_ERROR_NOT_ACKNOWLEDGED))
        tdad_cec_neighbours_set_present(self->neighbours, to, !failure);
    if (failure || message->length < 2 || tdad_cec_message_fault(message))
        return;
    expect_reply(self, message, peer != NULL);
    tdad_cec_facts_note_command(self->facts, message);
    tdad_cec_routing_sent(self, message);
    g_signal_emit_by_name(self, "sent", message);
}

static void on_addresses_changed(TdadCecDevice *self)
{
    for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++)
        if (tdad_cec_device_owns(self, address))
            tdad_cec_neighbours_set_present(self->neighbours, address, false);
    tdad_cec_device_notify(self);
}

static void on_announced(TdadCecDevice *self)
{
    self->logical_conflicts = self->physical_conflicts = 0;
    tdad_cec_identity_announce_vendor(self);
    tdad_cec_routing_announced(self);
}

static void on_neighbours_changed(TdadCecDevice *self)
{
    const uint32_t vendor = tdad_cec_neighbours_get(self->neighbours, CEC_LOG_ADDR_TV)->vendor;

    /*
     * Keep the TV's last known vendor ID. Some TVs disappear from the CEC bus in standby, and need
     * their quirks as soon as they return.
     */
    if (vendor != CEC_VENDOR_ID_NONE)
        self->tv_vendor = vendor;
    tdad_cec_identity_check_vendor(self);
    tdad_cec_device_notify(self);
}

static void on_fact_changed(TdadCecDevice *self)
{
    tdad_cec_routing_follow_tv(self);
    tdad_cec_device_notify(self);
}

TdadCecDevice *tdad_cec_device_new(TdadCecBus *bus, TdadCecAddresses *addresses, TdadInput *input,
                                   TdadCecDeviceConfig *config)
{
    TdadCecDevice *self = g_object_new(TDAD_TYPE_CEC_DEVICE, NULL);

    self->context = tdad_context_copy(tdad_cec_bus_get_context(bus));
    self->bus = g_object_ref(bus);
    self->addresses = g_object_ref(addresses);
    self->claims = tdad_cec_claims_new();
    self->facts = tdad_cec_facts_new(self->context.clock);
    self->neighbours = tdad_cec_neighbours_new(self->facts);
    self->scan = tdad_cec_scan_new(bus, addresses, self->neighbours);
    self->remote = tdad_cec_remote_new(self->context.clock, input, &self->config.key_renames);
    self->key_watch = tdad_cec_key_watch_new(bus);
    self->tv_watch = tdad_cec_tv_watch_new(self);
    self->routing.change_timer =
        tdad_timer_new(self->context.clock, tdad_cec_routing_answer_change, self);
    tdad_cec_amplifier_init(self);
    self->reported_vendor = config->vendor;
    g_strlcpy(self->status.name, config->name, sizeof self->status.name);
    tdad_cec_device_configure(self, config);
    tdad_counters_add(self->context.counters, "addressConflicts", 0);
    tdad_counters_add(self->context.counters, "messagesMalformed", 0);

    TDAD_LISTEN(bus, "received", on_received, self);
    TDAD_LISTEN(bus, "sent", on_sent, self);
    TDAD_LISTEN(bus, "conflict", on_conflict, self);
    TDAD_LISTEN(addresses, "changed", on_addresses_changed, self);
    TDAD_LISTEN(addresses, "announcing", tdad_cec_identity_announce_features, self);
    TDAD_LISTEN(addresses, "announced", on_announced, self);
    TDAD_LISTEN(self->neighbours, "changed", on_neighbours_changed, self);
    TDAD_LISTEN(self->facts, "changed", on_fact_changed, self);
    TDAD_LISTEN(self->claims, "changed", tdad_cec_device_notify, self);
    return self;
}

void tdad_cec_device_configure(TdadCecDevice *self, TdadCecDeviceConfig *config)
{
    const bool renamed = !g_str_equal(self->config.name, config->name);
    const bool upgraded = config->version > self->config.version;

    tdad_cec_device_config_clear(&self->config);
    self->config = *config;
    *config = (TdadCecDeviceConfig){0};
    if (renamed)
        tdad_cec_device_set_name(self, NULL, self->config.name, NULL);
    tdad_cec_identity_update_adapter(self);
    if (upgraded)
        tdad_cec_identity_announce_features(self);
    tdad_cec_remote_set_filter(self->remote, self->config.double_key_time);
    tdad_cec_remote_set_release_time(self->remote, self->config.key_release_time);
    tdad_cec_tv_watch_configure(self->tv_watch);
    tdad_cec_scan_set_automatic(self->scan, self->config.auto_scan);
    tdad_cec_identity_check_vendor(self);
    tdad_cec_device_notify(self);
}

void tdad_cec_device_close(TdadCecDevice *self)
{
    self->closed = true;
    g_signal_handlers_disconnect_by_data(self->bus, self);
    g_signal_handlers_disconnect_by_data(self->addresses, self);
    tdad_cec_scan_close(self->scan);
    g_clear_pointer(&self->routing.change_timer, tdad_timer_free);
    g_clear_pointer(&self->remote, tdad_cec_remote_free);
    g_clear_pointer(&self->tv_watch, tdad_cec_tv_watch_free);
    g_clear_object(&self->key_watch);
}

void tdad_cec_device_set_listening(TdadCecDevice *self, bool listening)
{
    if (!listening && self->listening) {
        tdad_cec_facts_mark_all_stale(self->facts);
        self->routing.unconfirmed = self->status.active_source;
    }
    self->listening = listening;
}

const TdadCecStatus *tdad_cec_device_get_status(TdadCecDevice *self)
{
    return &self->status;
}

TdadCecAddresses *tdad_cec_device_get_addresses(TdadCecDevice *self)
{
    return self->addresses;
}

TdadCecClaims *tdad_cec_device_get_claims(TdadCecDevice *self)
{
    return self->claims;
}

TdadCecFacts *tdad_cec_device_get_facts(TdadCecDevice *self)
{
    return self->facts;
}

TdadCecNeighbours *tdad_cec_device_get_neighbours(TdadCecDevice *self)
{
    return self->neighbours;
}

TdadCecScan *tdad_cec_device_get_scan(TdadCecDevice *self)
{
    return self->scan;
}
