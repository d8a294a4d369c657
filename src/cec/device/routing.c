/* Which input the TV shows, and when the box may say that it is the active source. */
#include "base/error.h"
#include "cec/device/cec-device-private.h"
#include "cec/line/request.h"

/* A TV that is obeying Standby may still route to the box, and Active Source would wake it. */
#define SLEEP_GUARD (5 * TDAD_SEC)

/* Each switch between the TV and the box reports the same change of route. */
#define SAME_CHANGE (2 * TDAD_SEC)

/* TVs often send Set Stream Path right after Routing Change, and one answer serves both. */
#define CHANGE_DELAY (150 * TDAD_MSEC)

/* How long after TakeInput the box still takes the input, if only then it gets an address. */
#define INPUT_WANTED (60 * TDAD_SEC)

/* The TV's time runs on while the host is suspended. */
static int64_t since_boot(TdadCecDevice *self)
{
    return tdad_clock_since_boot(self->context.clock);
}

static uint16_t own_path(TdadCecDevice *self)
{
    return tdad_cec_addresses_get_physical(self->addresses);
}

TdadCecMessage tdad_cec_routing_message(TdadCecDevice *self, uint8_t to, uint8_t opcode)
{
    return TDAD_CEC_MESSAGE(tdad_cec_device_get_source_address(self), to, opcode,
                            TDAD_CEC_PHYSICAL(own_path(self)));
}

void tdad_cec_routing_set_path(TdadCecDevice *self, uint16_t path, bool active)
{
    if (self->status.active_path == path && self->status.active_source == active)
        return;
    self->status.active_path = path;
    self->status.active_source = active;
    tdad_cec_device_notify(self);
}

void tdad_cec_routing_request_power(TdadCecDevice *self, bool on, uint8_t from)
{
    if (on && self->status.power == CEC_OP_POWER_STATUS_ON)
        return;
    if (on) {
        tdad_cec_identity_set_power(self, NULL, CEC_OP_POWER_STATUS_ON);
    } else if (self->config.follow_standby) {
        tdad_cec_routing_set_path(self, self->status.active_path, false);
        tdad_cec_identity_set_power(self, NULL, CEC_OP_POWER_STATUS_STANDBY);
    }
    g_signal_emit_by_name(self, "power-requested", (gboolean)on, (guint)from);
}

void tdad_cec_device_set_power(TdadCecDevice *self, TdadPeer *peer, uint8_t power)
{
    if (tdad_cec_power_is_off(power) && self->status.active_source) {
        const TdadCecMessage inactive =
            tdad_cec_routing_message(self, CEC_LOG_ADDR_TV, CEC_MSG_INACTIVE_SOURCE);

        tdad_cec_device_send(self, &inactive);
        tdad_cec_routing_set_path(self, CEC_PHYS_ADDR_INVALID, false);
    }
    tdad_cec_identity_set_power(self, peer, power);
}

void tdad_cec_routing_tv_off(TdadCecDevice *self)
{
    const bool was_active = self->status.active_source;

    self->routing.parting_until = since_boot(self) + SLEEP_GUARD;
    tdad_cec_neighbours_set_present(self->neighbours, CEC_LOG_ADDR_TV, true);
    /* Noted first, so that following the table does not give the signal a second time. */
    self->tv_power = CEC_OP_POWER_STATUS_STANDBY;
    tdad_cec_neighbours_set_power(self->neighbours, CEC_LOG_ADDR_TV, CEC_OP_POWER_STATUS_STANDBY);
    tdad_cec_routing_set_path(self, CEC_PHYS_ADDR_INVALID, false);
    g_signal_emit_by_name(self, "tv-off", (gboolean)was_active);
}

void tdad_cec_routing_follow_tv(TdadCecDevice *self)
{
    const uint8_t before = self->tv_power;
    const bool was_active = self->status.active_source;

    self->tv_power = tdad_cec_neighbours_get(self->neighbours, CEC_LOG_ADDR_TV)->power;
    if (!tdad_cec_power_is_off(self->tv_power) || tdad_cec_power_is_off(before))
        return;
    tdad_cec_routing_set_path(self, CEC_PHYS_ADDR_INVALID, false);
    if (before == CEC_OP_POWER_STATUS_ON)
        g_signal_emit_by_name(self, "tv-off", (gboolean)was_active);
}

static void on_source_announced(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadCecDevice) self = data;

    self->routing.announcing = false;
}

static void announce(TdadCecDevice *self)
{
    const TdadCecMessage message =
        tdad_cec_routing_message(self, CEC_LOG_ADDR_BROADCAST, CEC_MSG_ACTIVE_SOURCE);

    if (self->routing.announcing || !tdad_cec_device_owns(self, tdad_cec_initiator(&message)))
        return;
    self->routing.announcing = true;
    tdad_cec_routing_set_path(self, own_path(self), true);
    tdad_cec_bus_transmit_async(self->bus, NULL, TDAD_CEC_URGENT, &message, on_source_announced,
                                g_object_ref(self));
}

static void be_chosen(TdadCecDevice *self, uint8_t from)
{
    if (!self->status.active_source)
        self->routing.chosen_at = tdad_cec_device_now(self);
    announce(self);
    tdad_cec_routing_request_power(self, true, from);
}

static void on_tv_power(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadCecDevice) self = data;
    TdadCecMessage reply;

    tdad_cec_request_finish(self->bus, result, &reply, NULL);
    self->routing.asking_tv = false;
    /* By now the table has the answer; a TV that gave none is not known to be off. */
    if (!self->closed && self->status.active_path == own_path(self) &&
        tdad_cec_neighbours_get(self->neighbours, CEC_LOG_ADDR_TV)->present &&
        !tdad_cec_power_is_off(self->tv_power))
        be_chosen(self, self->routing.asker);
}

/*
 * Active Source starts an amplifier, and some TVs. A TV need not say when it turns off, so unless
 * the message came from the TV itself, the TV is asked first.
 */
static void respond(TdadCecDevice *self, uint8_t from)
{
    const uint8_t own = tdad_cec_device_get_source_address(self);

    tdad_timer_stop(self->routing.change_timer);
    if (since_boot(self) < self->routing.sleeping_until)
        return;
    if (from == CEC_LOG_ADDR_TV || tdad_cec_device_owns(self, CEC_LOG_ADDR_TV)) {
        be_chosen(self, from);
    } else if (!self->routing.asking_tv) {
        self->routing.asking_tv = true;
        self->routing.asker = from;
        tdad_cec_request_async(
            self->bus, NULL, TDAD_CEC_URGENT,
            &TDAD_CEC_MESSAGE(own, CEC_LOG_ADDR_TV, CEC_MSG_GIVE_DEVICE_POWER_STATUS),
            CEC_MSG_REPORT_POWER_STATUS, TDAD_CEC_REPLY_TIMEOUT / 2, on_tv_power,
            g_object_ref(self));
    }
}

void tdad_cec_routing_request_input(TdadCecDevice *self)
{
    self->routing.wanted_until = since_boot(self) + INPUT_WANTED;
}

void tdad_cec_routing_cancel_input_request(TdadCecDevice *self)
{
    self->routing.wanted_until = 0;
}

int64_t tdad_cec_routing_get_announced_at(TdadCecDevice *self)
{
    return self->routing.announced_at;
}

bool tdad_cec_routing_is_announcing(TdadCecDevice *self)
{
    return self->routing.announcing;
}

static bool is_wanted(TdadCecDevice *self)
{
    return since_boot(self) < self->routing.wanted_until;
}

static void request_active_source(TdadCecDevice *self, const TdadCecIncoming *in)
{
    /* A TV that we have just woken asks this, and falls back to its tuner if nobody answers. */
    if (self->status.active_source || (is_wanted(self) && in->from == CEC_LOG_ADDR_TV))
        respond(self, in->from);
}

static void set_stream_path(TdadCecDevice *self, const TdadCecIncoming *in)
{
    if (self->status.active_path == own_path(self))
        respond(self, in->from);
}

void tdad_cec_routing_settle(gpointer device)
{
    TdadCecDevice *self = device;

    if (self->status.active_path == own_path(self) && tdad_cec_addresses_get_own(self->addresses))
        respond(self, self->routing.asker);
}

static void change_route(TdadCecDevice *self, const TdadCecIncoming *in)
{
    if (self->status.active_path != own_path(self) ||
        since_boot(self) < self->routing.parting_until ||
        (self->status.active_source && since_boot(self) - self->routing.announced_at < SAME_CHANGE))
        return;
    self->routing.asker = in->from;
    tdad_timer_start(self->routing.change_timer, CHANGE_DELAY);
}

static void standby(TdadCecDevice *self, const TdadCecIncoming *in)
{
    tdad_cec_routing_request_power(self, false, in->from);
}

const TdadCecHandler tdad_cec_routing_handlers[] = {
    {CEC_MSG_REQUEST_ACTIVE_SOURCE, request_active_source},
    {CEC_MSG_SET_STREAM_PATH, set_stream_path},
    {CEC_MSG_ROUTING_CHANGE, change_route},
    {CEC_MSG_ROUTING_INFORMATION, change_route},
    {CEC_MSG_STANDBY, standby},
    {0},
};

/* Follows the messages that move the route, whoever sends them. */
static void follow_route(TdadCecDevice *self, const TdadCecMessage *message)
{
    const uint8_t opcode = message->bytes[1];

    if (opcode != CEC_MSG_ACTIVE_SOURCE && opcode != CEC_MSG_SET_STREAM_PATH &&
        opcode != CEC_MSG_ROUTING_CHANGE && opcode != CEC_MSG_ROUTING_INFORMATION)
        return;

    const uint16_t path = tdad_cec_physical_at(message, opcode == CEC_MSG_ROUTING_CHANGE ? 4 : 2);
    bool active = self->status.active_source && path == own_path(self);

    /* A client with an address of its own shares the box's path, but is another source. */
    if (opcode == CEC_MSG_ACTIVE_SOURCE)
        active = path == own_path(self) && tdad_cec_device_owns(self, tdad_cec_initiator(message));
    tdad_cec_routing_set_path(self, path, active);
    if (opcode == CEC_MSG_ACTIVE_SOURCE && active) {
        self->routing.announced_at = since_boot(self);
        self->routing.wanted_until = 0;
        tdad_cec_identity_set_power(self, NULL, CEC_OP_POWER_STATUS_ON);
    }
}

void tdad_cec_routing_observe(TdadCecDevice *self, const TdadCecMessage *message)
{
    const bool from_tv = tdad_cec_initiator(message) == CEC_LOG_ADDR_TV;

    follow_route(self, message);
    if (from_tv && message->bytes[1] == CEC_MSG_FEATURE_ABORT &&
        message->bytes[2] == CEC_MSG_STANDBY)
        self->routing.sleeping_until = 0;
    if (message->bytes[1] == CEC_MSG_STANDBY && tdad_cec_is_broadcast(message)) {
        self->routing.wanted_until = 0;
        /* Not every device obeys. */
        for (uint8_t address = CEC_LOG_ADDR_TV + 1; address < CEC_LOG_ADDR_BROADCAST; address++)
            if (!tdad_cec_power_is_off(tdad_cec_neighbours_get(self->neighbours, address)->power))
                tdad_cec_neighbours_set_power(self->neighbours, address, TDAD_CEC_UNKNOWN);
        if (from_tv)
            tdad_cec_routing_tv_off(self);
    }
}

void tdad_cec_routing_sent(TdadCecDevice *self, const TdadCecMessage *message)
{
    const uint8_t opcode = message->bytes[1];

    follow_route(self, message);
    if (!tdad_cec_is_broadcast(message) && tdad_cec_destination(message) != CEC_LOG_ADDR_TV)
        return;
    if (opcode == CEC_MSG_STANDBY) {
        self->routing.sleeping_until = since_boot(self) + SLEEP_GUARD;
        self->routing.wanted_until = 0;
    } else if (opcode == CEC_MSG_IMAGE_VIEW_ON || opcode == CEC_MSG_TEXT_VIEW_ON) {
        self->routing.sleeping_until = self->routing.parting_until = 0;
    } else if (opcode == CEC_MSG_INACTIVE_SOURCE &&
               self->status.active_path == tdad_cec_physical_at(message, 2)) {
        tdad_cec_routing_set_path(self, CEC_PHYS_ADDR_INVALID, false);
    }
}

void tdad_cec_routing_announced(TdadCecDevice *self)
{
    /* The TV still shows the input that the cable was pulled from. */
    if (self->status.active_path != own_path(self))
        tdad_cec_routing_set_path(self, self->status.active_path, false);
    if (is_wanted(self))
        announce(self);
}
