/* Applies the result of each EDID probe to the box's CEC addresses, and reports problems. */
#include "port/port.h"

#include "base/error.h"
#include "base/signal.h"

/*
 * If the display returns after at least this long, the addresses are announced again. Shorter
 * absences are ignored, since some TVs toggle hot plug while in standby.
 */
#define LONG_ABSENCE (5 * TDAD_SEC)

/* How long clients' messages wait for the first probe, which a bouncing hot-plug line can delay. */
#define FIRST_PROBE_TIMEOUT (2 * TDAD_SEC)

/* At most this many problems are logged until the display or its address changes. */
#define LOGGED_MAX 16

struct _TdadPort {
    GObject parent;
    TdadContext context;
    TdadCecAddresses *addresses;
    TdadPortConfig *config;
    TdadSink *sink;
    TdadModeSwitch *mode_switch;
    TdadTimer *first_probe_timeout;
    TdadEdid edid;
    char *connector;
    char *problem; /* what the last probe found wrong, or NULL */
    /* The problems already logged, so that a flickering TV cannot fill the log. */
    GHashTable *logged;
    bool exists;
    bool connected;
    bool has_probed;
    bool adapter_ready;
    bool absent;
    int64_t absent_since;
    bool needs_announcement;
};

G_DEFINE_FINAL_TYPE(TdadPort, tdad_port, G_TYPE_OBJECT)

static bool wants_address(const TdadPort *self)
{
    return tdad_cec_addresses_get_config(self->addresses)->physical == CEC_PHYS_ADDR_INVALID;
}

static void stop_waiting_for_address(gpointer data)
{
    TdadPort *self = data;

    tdad_timer_stop(self->first_probe_timeout);
    tdad_cec_addresses_expect_physical(self->addresses, false);
}

static const char *find_fault(TdadPort *self)
{
    const GError *failure = tdad_mode_switch_get_failure(self->mode_switch);

    if (!failure)
        failure = tdad_sink_get_line_failure(self->sink);
    return failure ? failure->message : NULL;
}

const char *tdad_port_get_problem(TdadPort *self)
{
    const char *problem = find_fault(self);

    if (!problem)
        problem = tdad_mode_switch_get_down_reason(self->mode_switch);
    if (!problem)
        problem = self->problem;
    return problem ? problem : "";
}

static void on_changed(TdadPort *self)
{
    const char *problem = find_fault(self);

    if (!problem && wants_address(self))
        problem = self->problem;
    if (problem && g_hash_table_size(self->logged) < LOGGED_MAX &&
        g_hash_table_add(self->logged, g_strdup(problem)))
        g_message("%s: %s", self->context.name, problem);
    g_signal_emit_by_name(self, "changed");
}

/*
 * Returns the EDID's physical address. 0.0.0.0 belongs to the TV itself and counts as no address.
 */
static uint16_t usable_address(const TdadEdid *edid)
{
    return edid->address == 0 ? CEC_PHYS_ADDR_INVALID : edid->address;
}

static char *describe_problem(const TdadPort *self, const TdadEdidProbe *probe)
{
    const GError *failure = probe->failure ? probe->failure : probe->no_connector;

    if (probe->optional ||
        (failure == probe->no_connector && !wants_address(self) && !self->exists))
        return NULL;
    if (failure)
        return g_utf8_make_valid(failure->message, -1);
    if (!wants_address(self) || probe->hotplug == TDAD_HOTPLUG_LOW)
        return NULL;
    if (!probe->bytes)
        return tdad_mode_switch_get_down_reason(self->mode_switch)
                   ? NULL
                   : g_strdup("nothing gives a physical address; set Connector=, DdcBus=, "
                              "EdidFile= or PhysicalAddress=");
    if (usable_address(&probe->edid) == CEC_PHYS_ADDR_INVALID)
        return g_strdup("the display's EDID has no physical address for this input; use an HDMI "
                        "input with CEC, or set PhysicalAddress=");
    return NULL;
}

static void adopt_edid(TdadPort *self, const TdadEdid *edid)
{
    const bool same_display = edid->display == self->edid.display;
    const uint16_t address = usable_address(edid);

    /* Some TVs show an EDID without an address while in standby, so the known address is kept. */
    if (same_display && address == CEC_PHYS_ADDR_INVALID)
        return;
    if (!same_display || address != self->edid.address) {
        g_autofree char *text = tdad_cec_physical_format(address);

        g_message("%s: the EDID of %s gives the address %s", self->context.name,
                  edid->name[0] ? edid->name : "the display", text);
        g_hash_table_remove_all(self->logged);
        /*
         * A new display or address must be announced. For the very first EDID, note_presence()
         * decides.
         */
        self->needs_announcement |= self->edid.display != 0;
    }
    if (edid->warning && g_hash_table_add(self->logged, g_strdup(edid->warning)))
        g_warning("%s: %s", self->context.name, edid->warning);
    self->edid = *edid;
    self->edid.address = address;
}

static void note_presence(TdadPort *self, bool present)
{
    const int64_t now = tdad_clock_now(self->context.clock);

    if (!present && !self->absent)
        self->absent_since = now;
    /* Announce again if no display was connected at the start, or after a long absence. Logical
     * addresses that were polled with no display connected may turn out to be taken. */
    if ((!present && !self->has_probed) ||
        (self->absent && now - self->absent_since >= LONG_ABSENCE))
        self->needs_announcement = true;
    self->absent = !present;
}

static void update_addresses(TdadPort *self, const TdadEdidProbe *probe)
{
    const uint16_t before = tdad_cec_addresses_get_physical(self->addresses);

    if (probe->bytes)
        tdad_cec_addresses_offer_physical(self->addresses, self->edid.address);
    /*
     * Nothing is announced until an EDID confirms the address, as the cable may be in another
     * input.
     */
    if (self->absent || (!probe->bytes && wants_address(self)))
        return;
    if (self->needs_announcement && before == tdad_cec_addresses_get_physical(self->addresses))
        tdad_cec_addresses_reallocate(self->addresses);
    self->needs_announcement = false;
}

static void on_probed(TdadPort *self, const TdadEdidProbe *probe)
{
    const bool damaged = g_error_matches(probe->failure, TDAD_ERROR, TDAD_ERROR_INVALID_EDID);
    const bool signalled = probe->hotplug != TDAD_HOTPLUG_UNKNOWN;

    self->connected = signalled ? probe->hotplug == TDAD_HOTPLUG_HIGH : probe->bytes || damaged;
    self->exists |= probe->connector ||
                    g_error_matches(probe->no_connector, TDAD_ERROR, TDAD_ERROR_NOT_CONFIGURED);
    if (self->exists) {
        tdad_counters_add(self->context.counters, "edidReads", probe->bytes != NULL);
        tdad_counters_add(self->context.counters, "edidFailures", probe->failure != NULL);
    }
    g_free(self->connector);
    self->connector = g_strdup(probe->connector);
    g_free(self->problem);
    self->problem = describe_problem(self, probe);

    /* A probe made before the port was first switched on says nothing about the cable. */
    if (!self->has_probed && tdad_mode_switch_get(self->mode_switch) != TDAD_PORT_ON)
        return;
    if (probe->bytes)
        adopt_edid(self, &probe->edid);
    note_presence(self, tdad_mode_switch_get(self->mode_switch) == TDAD_PORT_ON &&
                            (self->connected || (!signalled && !probe->failure)));
    self->has_probed = true;
    update_addresses(self, probe);
    stop_waiting_for_address(self);
}

/*
 * Repeats an announcement that failed because the port was down. This happens with configured
 * logical addresses, which are announced without a poll.
 */
static void on_sent(TdadPort *self, const TdadCecMessage *message, const GError *failure,
                    TdadPeer *peer, int64_t usec)
{
    if (!peer && g_error_matches(failure, TDAD_ERROR, TDAD_ERROR_LINE_DOWN) &&
        tdad_cec_has_opcode(message, CEC_MSG_REPORT_PHYSICAL_ADDR))
        self->needs_announcement = true;
}

static void on_addresses_changed(TdadPort *self)
{
    tdad_sink_set_keep_retrying(self->sink, wants_address(self));
}

/* Probes again when a kernel adapter appears, because it may name another DRM connector. */
static void on_bus_changed(TdadPort *self)
{
    const bool was_ready = self->adapter_ready;

    self->adapter_ready =
        tdad_cec_bus_get_state(tdad_cec_addresses_get_bus(self->addresses)) == TDAD_STATE_READY;
    if (self->config->adapter && self->adapter_ready && !was_ready)
        tdad_sink_probe_again(self->sink, true);
}

void tdad_port_probe_again(TdadPort *self)
{
    tdad_sink_probe_again(self->sink, false);
}

bool tdad_port_exists(TdadPort *self)
{
    return self->exists;
}

bool tdad_port_is_connected(TdadPort *self)
{
    return self->connected;
}

/*
 * True if hot plug is known to be high. If there is no hot-plug signal to read, a display that
 * answers on DDC shows that it is.
 */
static bool hotplug_is_known_high(TdadPort *self)
{
    const TdadHotplug level = tdad_sink_get_level(self->sink);

    return level == TDAD_HOTPLUG_UNKNOWN ? self->config->ddc_bus && self->connected
                                         : level == TDAD_HOTPLUG_HIGH;
}

TdadCecPath tdad_port_get_cec_path(TdadPort *self)
{
    const TdadPortConfig *config = self->config;

    if (tdad_mode_switch_get_down_reason(self->mode_switch) ||
        (config->ls_oe == TDAD_LS_OE_HOTPLUG && !hotplug_is_known_high(self)))
        return TDAD_CEC_PATH_CUT;
    /* Releasing the GPIO line of the EN pin does no harm, as the PCA9527 pulls that pin up. */
    if ((config->outputs[TDAD_PORT_CT_HPD] || config->outputs[TDAD_PORT_LS_OE]) &&
        !config->shifter_stays_on)
        return TDAD_CEC_PATH_OPEN_UNTIL_EXIT;
    return TDAD_CEC_PATH_OPEN;
}

const TdadEdid *tdad_port_get_edid(TdadPort *self)
{
    return &self->edid;
}

const char *tdad_port_get_connector(TdadPort *self)
{
    return self->connector ? self->connector : "";
}

TdadSink *tdad_port_get_sink(TdadPort *self)
{
    return self->sink;
}

TdadModeSwitch *tdad_port_get_switch(TdadPort *self)
{
    return self->mode_switch;
}

void tdad_port_close(TdadPort *self)
{
    stop_waiting_for_address(self);
    tdad_sink_close(self->sink);
    tdad_mode_switch_close(self->mode_switch);
}

static void finalize(GObject *object)
{
    TdadPort *self = TDAD_PORT(object);

    tdad_timer_free(self->first_probe_timeout);
    g_object_unref(self->mode_switch);
    g_object_unref(self->sink);
    g_object_unref(self->addresses);
    tdad_port_config_unref(self->config);
    g_free(self->connector);
    g_free(self->problem);
    g_hash_table_unref(self->logged);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_port_parent_class)->finalize(object);
}

static void tdad_port_class_init(TdadPortClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_port_init(TdadPort *self)
{
    self->edid.address = CEC_PHYS_ADDR_INVALID;
    self->logged = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

TdadPort *tdad_port_new(TdadCecBus *bus, TdadCecAddresses *addresses, TdadBoard *board,
                        TdadPortConfig *config)
{
    TdadPort *self = g_object_new(TDAD_TYPE_PORT, NULL);

    self->context = tdad_context_copy(tdad_cec_bus_get_context(bus));
    self->addresses = g_object_ref(addresses);
    self->config = tdad_port_config_ref(config);
    self->exists = config->described;
    self->first_probe_timeout = tdad_timer_new(self->context.clock, stop_waiting_for_address, self);
    self->sink = tdad_sink_new(&self->context, board, config);
    self->mode_switch = tdad_mode_switch_new(bus, self->sink, board, config);
    TDAD_LISTEN(self->sink, "probed", on_probed, self);
    TDAD_LISTEN(self->sink, "changed", on_changed, self);
    TDAD_LISTEN(self->mode_switch, "changed", on_changed, self);
    TDAD_LISTEN(bus, "changed", on_bus_changed, self);
    TDAD_LISTEN(bus, "sent", on_sent, self);
    TDAD_LISTEN(addresses, "changed", on_addresses_changed, self);
    on_addresses_changed(self);
    tdad_cec_addresses_expect_physical(addresses, true);
    tdad_timer_start(self->first_probe_timeout, FIRST_PROBE_TIMEOUT);
    return self;
}
