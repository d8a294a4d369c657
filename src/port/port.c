/* What a look at the display means for the box's addresses, and for the user. */
#include "port/port.h"

#include "base/error.h"
#include "base/signal.h"

/* A shorter absence is a sleeping TV's flicker, and is met with silence. */
#define LONG_ABSENCE (5 * TDAD_SEC)

/* How long clients' messages wait for the first look, which a chattering line can put off. */
#define FIRST_LOOK_PATIENCE (2 * TDAD_SEC)

/* How many different problems are logged for one display and address. */
#define LOGGED_MAX 16

struct _TdadPort {
    GObject parent;
    TdadContext context;
    TdadCecAddresses *addresses;
    TdadPortConfig *config;
    TdadSink *sink;
    TdadModeSwitch *power;
    TdadTimer *patience;
    TdadEdid edid;
    char *connector;
    char *problem;      /* of the last look */
    GHashTable *logged; /* the problems in the log, which a flickering TV must not fill */
    bool exists;
    bool connected;
    bool has_looked;
    bool away;
    int64_t away_since;
    bool owes_announcement;
};

G_DEFINE_FINAL_TYPE(TdadPort, tdad_port, G_TYPE_OBJECT)

static bool wants_address(const TdadPort *self)
{
    return tdad_cec_addresses_get_config(self->addresses)->physical == CEC_PHYS_ADDR_INVALID;
}

static void stop_expecting(gpointer data)
{
    TdadPort *self = data;

    tdad_timer_stop(self->patience);
    tdad_cec_addresses_expect_physical(self->addresses, false);
}

static const char *find_fault(TdadPort *self)
{
    const GError *failure = tdad_mode_switch_get_failure(self->power);

    if (!failure)
        failure = tdad_sink_get_line_failure(self->sink);
    return failure ? failure->message : NULL;
}

const char *tdad_port_get_problem(TdadPort *self)
{
    const char *problem = find_fault(self);

    if (!problem)
        problem = tdad_mode_switch_get_down_reason(self->power);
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

/* 0.0.0.0 is the TV's own address, so an EDID that offers it offers none. */
static uint16_t usable_address(const TdadEdid *edid)
{
    return edid->address == 0 ? CEC_PHYS_ADDR_INVALID : edid->address;
}

static char *describe_problem(const TdadPort *self, const TdadEdidProbe *look)
{
    const GError *failure = look->failure ? look->failure : look->no_connector;

    if (failure == look->no_connector && !wants_address(self) && !self->exists)
        return NULL;
    if (failure)
        return g_utf8_make_valid(failure->message, -1);
    if (!wants_address(self) || look->hotplug == TDAD_HOTPLUG_LOW)
        return NULL;
    if (!look->bytes)
        return tdad_mode_switch_get_down_reason(self->power)
                   ? NULL
                   : g_strdup("nothing gives a physical address; set Connector=, DdcBus=, "
                              "EdidFile= or PhysicalAddress=");
    if (usable_address(&look->edid) == CEC_PHYS_ADDR_INVALID)
        return g_strdup("the display's EDID has no physical address for this input; use an HDMI "
                        "input with CEC, or set PhysicalAddress=");
    return NULL;
}

static void adopt_edid(TdadPort *self, const TdadEdid *edid)
{
    const bool same_display = edid->display == self->edid.display;
    const uint16_t address = usable_address(edid);

    /* Some TVs show a bare EDID while they sleep. */
    if (same_display && address == CEC_PHYS_ADDR_INVALID)
        return;
    if (!same_display || address != self->edid.address) {
        g_autofree char *text = tdad_cec_physical_format(address);

        g_message("%s: the EDID of %s gives the address %s", self->context.name,
                  edid->name[0] ? edid->name : "the display", text);
        g_hash_table_remove_all(self->logged);
        /* The first display is news only if it was not there at the start. */
        self->owes_announcement |= self->edid.display != 0;
    }
    self->edid = *edid;
    self->edid.address = address;
}

static void note_presence(TdadPort *self, bool present)
{
    const int64_t now = tdad_clock_now(self->context.clock);

    if (!present && !self->away)
        self->away_since = now;
    /* Addresses that were polled for with nobody there prove nothing. */
    if ((!present && !self->has_looked) || (self->away && now - self->away_since >= LONG_ABSENCE))
        self->owes_announcement = true;
    self->away = !present;
}

static void update_addresses(TdadPort *self, const TdadEdidProbe *look)
{
    const uint16_t before = tdad_cec_addresses_get_physical(self->addresses);

    if (look->bytes)
        tdad_cec_addresses_offer_physical(self->addresses, self->edid.address);
    /* Until an EDID confirms it, the address that was kept may be that of another input. */
    if (self->away || (!look->bytes && wants_address(self)))
        return;
    if (self->owes_announcement && before == tdad_cec_addresses_get_physical(self->addresses))
        tdad_cec_addresses_reallocate(self->addresses);
    self->owes_announcement = false;
}

static void on_looked(TdadPort *self, const TdadEdidProbe *look)
{
    const bool damaged = g_error_matches(look->failure, TDAD_ERROR, TDAD_ERROR_INVALID_EDID);
    const bool signalled = look->hotplug != TDAD_HOTPLUG_UNKNOWN;

    self->connected = signalled ? look->hotplug == TDAD_HOTPLUG_HIGH : look->bytes || damaged;
    self->exists |= look->connector ||
                    g_error_matches(look->no_connector, TDAD_ERROR, TDAD_ERROR_NOT_CONFIGURED);
    if (self->exists) {
        tdad_counters_add(self->context.counters, "edidReads", look->bytes != NULL);
        tdad_counters_add(self->context.counters, "edidFailures", look->failure != NULL);
    }
    g_free(self->connector);
    self->connector = g_strdup(look->connector);
    g_free(self->problem);
    self->problem = describe_problem(self, look);

    /* The look that comes while the pins are first set says nothing of the cable. */
    if (!self->has_looked && tdad_mode_switch_get(self->power) != TDAD_PORT_ON)
        return;
    if (look->bytes)
        adopt_edid(self, &look->edid);
    note_presence(self, tdad_mode_switch_get(self->power) == TDAD_PORT_ON &&
                            (self->connected || (!signalled && !look->failure)));
    self->has_looked = true;
    update_addresses(self, look);
    stop_expecting(self);
}

/* Configured logical addresses are announced without a poll, so perhaps into a dead line. */
static void on_sent(TdadPort *self, const TdadCecMessage *message, const GError *failure,
                    TdadPeer *peer, int64_t usec)
{
    if (!peer && g_error_matches(failure, TDAD_ERROR, TDAD_ERROR_LINE_DOWN) &&
        tdad_cec_has_opcode(message, CEC_MSG_REPORT_PHYSICAL_ADDR))
        self->owes_announcement = true;
}

static void on_addresses_changed(TdadPort *self)
{
    tdad_sink_set_keep_retrying(self->sink, wants_address(self));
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

/* Without a hot-plug signal to read, a display that answers on DDC shows that hot plug is high. */
static bool hotplug_is_known_high(TdadPort *self)
{
    const TdadHotplug level = tdad_sink_get_level(self->sink);

    return level == TDAD_HOTPLUG_UNKNOWN ? self->config->ddc_bus && self->connected
                                         : level == TDAD_HOTPLUG_HIGH;
}

TdadCecPath tdad_port_get_cec_path(TdadPort *self)
{
    const TdadPortConfig *config = self->config;

    if (tdad_mode_switch_get_down_reason(self->power) ||
        (config->ls_oe == TDAD_LS_OE_HOTPLUG && !hotplug_is_known_high(self)))
        return TDAD_CEC_PATH_CUT;
    /* A released EN does no harm, as the PCA9527 pulls it up. */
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
    return self->power;
}

void tdad_port_close(TdadPort *self)
{
    stop_expecting(self);
    tdad_sink_close(self->sink);
    tdad_mode_switch_close(self->power);
}

static void finalize(GObject *object)
{
    TdadPort *self = TDAD_PORT(object);

    tdad_timer_free(self->patience);
    g_object_unref(self->power);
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
    self->patience = tdad_timer_new(self->context.clock, stop_expecting, self);
    self->sink = tdad_sink_new(&self->context, board, config);
    self->power = tdad_mode_switch_new(bus, self->sink, board, config);
    TDAD_LISTEN(self->sink, "looked", on_looked, self);
    TDAD_LISTEN(self->sink, "changed", on_changed, self);
    TDAD_LISTEN(self->power, "changed", on_changed, self);
    TDAD_LISTEN(bus, "sent", on_sent, self);
    TDAD_LISTEN(addresses, "changed", on_addresses_changed, self);
    on_addresses_changed(self);
    tdad_cec_addresses_expect_physical(addresses, true);
    tdad_timer_start(self->patience, FIRST_LOOK_PATIENCE);
    return self;
}
