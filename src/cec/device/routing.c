/* Tracks which input the TV shows, and decides when the box sends Active Source. */
#include "base/error.h"
#include "cec/device/cec-device-private.h"
#include "cec/line/request.h"

/*
 * For this long after Standby, the box does not send Active Source in answer to routing messages. A
 * TV that is turning off may still route to the box, and Active Source would wake it again.
 */
#define STANDBY_GUARD_TIME (5 * TDAD_SEC)

/* Changes of route within this time count as one, since each switch on the path reports it. */
#define SAME_CHANGE (2 * TDAD_SEC)

/*
 * The answer to Routing Change is delayed this long, so that it also answers the Set Stream Path
 * that TVs often send next.
 */
#define CHANGE_DELAY (150 * TDAD_MSEC)

/* For this long after TakeInput, the box sends Active Source as soon as it gets an address. */
#define INPUT_REQUEST_TIME (60 * TDAD_SEC)

/*
 * Returns the time for this file's deadlines. It includes host suspend, because the TV keeps
 * running meanwhile.
 */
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
    const bool changed = self->status.active_path != path || self->status.active_source != active;

    self->menu_status_due |= active && (!self->status.active_source || self->routing.unconfirmed);
    self->routing.unconfirmed = false;
    self->status.active_path = path;
    self->status.active_source = active;
    if (path == CEC_PHYS_ADDR_INVALID)
        tdad_cec_facts_forget(self->facts, TDAD_CEC_ROOM, TDAD_CEC_FACT_ACTIVE_PATH);
    else
        tdad_cec_facts_set(self->facts, TDAD_CEC_ROOM, TDAD_CEC_FACT_ACTIVE_PATH, path);
    if (changed)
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

    self->routing.tv_turning_off_until = since_boot(self) + STANDBY_GUARD_TIME;
    tdad_cec_neighbours_set_present(self->neighbours, CEC_LOG_ADDR_TV, true);
    /* Set this first, so that the update of the cached status below does not emit "tv-off" too. */
    self->tv_power = CEC_OP_POWER_STATUS_STANDBY;
    tdad_cec_facts_set(self->facts, CEC_LOG_ADDR_TV, TDAD_CEC_FACT_POWER,
                       CEC_OP_POWER_STATUS_STANDBY);
    tdad_cec_routing_set_path(self, CEC_PHYS_ADDR_INVALID, false);
    g_signal_emit_by_name(self, "tv-off", (gboolean)was_active);
}

void tdad_cec_routing_confirm_standby(TdadCecDevice *self)
{
    self->routing.standby_sent_until = since_boot(self) + STANDBY_GUARD_TIME;
    tdad_cec_routing_set_path(self, CEC_PHYS_ADDR_INVALID, false);
}

bool tdad_cec_routing_is_tv_stopping(TdadCecDevice *self)
{
    return since_boot(self) <
           MAX(self->routing.standby_sent_until, self->routing.tv_turning_off_until);
}

void tdad_cec_routing_follow_tv(TdadCecDevice *self)
{
    const uint8_t before = self->tv_power;
    const bool was_active = self->status.active_source;

    self->tv_power = tdad_cec_facts_get_last_power(self->facts, CEC_LOG_ADDR_TV);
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

static void become_active_source(TdadCecDevice *self, uint8_t from)
{
    if (!self->status.active_source)
        self->routing.selected_at = tdad_cec_device_now(self);
    announce(self);
    tdad_cec_routing_request_power(self, true, from);
}

void tdad_cec_routing_accept_choice(TdadCecDevice *self)
{
    become_active_source(self, CEC_LOG_ADDR_TV);
}

static void ask_power(TdadCecDevice *self, uint8_t address);

static void on_power(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadCecDevice) self = data;
    g_autoptr(GError) error = NULL;
    const uint8_t asked = self->routing.asked;

    tdad_cec_request_finish(self->bus, result, NULL, &error);
    self->routing.asking = false;
    if (self->closed || self->status.active_path != own_path(self))
        return;
    /*
     * A device that is silent in standby is probably off, so do not send Active Source. One missed
     * reply is too little evidence to record it as off, though.
     */
    if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_TIMEOUT) &&
        tdad_cec_vendors_is_silent_in_standby(self, asked))
        return;
    /*
     * If there is no TV at all, do not treat it as off. Check the AV receiver's power status
     * instead.
     */
    if (asked == CEC_LOG_ADDR_TV && !tdad_cec_neighbours_get(self->neighbours, asked)->present &&
        self->routing.requester != CEC_LOG_ADDR_AUDIOSYSTEM &&
        !tdad_cec_device_owns(self, CEC_LOG_ADDR_AUDIOSYSTEM))
        ask_power(self, CEC_LOG_ADDR_AUDIOSYSTEM);
    /*
     * Any reply has updated the cached power status by now. A device that did not reply is not
     * assumed to be off.
     */
    else if (!tdad_cec_power_is_off(tdad_cec_facts_get_last_power(self->facts, asked)))
        become_active_source(self, self->routing.requester);
}

static void ask_power(TdadCecDevice *self, uint8_t address)
{
    self->routing.asking = true;
    self->routing.asked = address;
    tdad_cec_request_async(self->bus, NULL, TDAD_CEC_URGENT,
                           &TDAD_CEC_MESSAGE(tdad_cec_device_get_source_address(self), address,
                                             CEC_MSG_GIVE_DEVICE_POWER_STATUS),
                           CEC_MSG_REPORT_POWER_STATUS, TDAD_CEC_REPLY_TIMEOUT / 2, on_power,
                           g_object_ref(self));
}

/*
 * Sends Active Source in answer to a routing message from device `from`. Active Source wakes
 * amplifiers and some TVs, and a TV may have turned off without saying so. The TV's power status is
 * therefore checked first, unless the routing message came from the TV itself.
 */
static void respond(TdadCecDevice *self, uint8_t from)
{
    tdad_timer_stop(self->routing.change_timer);
    if (since_boot(self) < self->routing.standby_sent_until)
        return;
    if (from == CEC_LOG_ADDR_TV || tdad_cec_device_owns(self, CEC_LOG_ADDR_TV)) {
        become_active_source(self, from);
    } else if (!self->routing.asking) {
        self->routing.requester = from;
        ask_power(self, CEC_LOG_ADDR_TV);
    }
}

void tdad_cec_routing_request_input(TdadCecDevice *self)
{
    self->routing.input_requested_until = since_boot(self) + INPUT_REQUEST_TIME;
}

void tdad_cec_routing_cancel_input_request(TdadCecDevice *self)
{
    self->routing.input_requested_until = 0;
}

int64_t tdad_cec_routing_get_announced_at(TdadCecDevice *self)
{
    return self->routing.announced_at;
}

bool tdad_cec_routing_is_announcing(TdadCecDevice *self)
{
    return self->routing.announcing;
}

static bool is_input_requested(TdadCecDevice *self)
{
    return since_boot(self) < self->routing.input_requested_until;
}

/* Returns the physical address that a routing message selects. */
static uint16_t get_path(const TdadCecMessage *message)
{
    return tdad_cec_physical_at(message, message->bytes[1] == CEC_MSG_ROUTING_CHANGE ? 4 : 2);
}

static void request_active_source(TdadCecDevice *self, const TdadCecIncoming *in)
{
    /*
     * A TV that the box has just woken sends Request Active Source, and falls back to its tuner if
     * nobody answers.
     */
    if ((self->status.active_source && !self->routing.unconfirmed) ||
        (is_input_requested(self) && in->from == CEC_LOG_ADDR_TV))
        respond(self, in->from);
}

static void set_stream_path(TdadCecDevice *self, const TdadCecIncoming *in)
{
    if (get_path(in->message) == own_path(self))
        respond(self, in->from);
}

void tdad_cec_routing_answer_change(gpointer device)
{
    TdadCecDevice *self = device;

    if (self->status.active_path == own_path(self) && tdad_cec_addresses_get_own(self->addresses))
        respond(self, self->routing.requester);
}

static void change_route(TdadCecDevice *self, const TdadCecIncoming *in)
{
    if (get_path(in->message) != own_path(self) ||
        since_boot(self) < self->routing.tv_turning_off_until ||
        (self->status.active_source && since_boot(self) - self->routing.announced_at < SAME_CHANGE))
        return;
    self->routing.requester = in->from;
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

/* Updates the active path from any routing message, whether the box or another device sent it. */
static void follow_route(TdadCecDevice *self, const TdadCecMessage *message)
{
    const uint8_t opcode = message->bytes[1];

    if (opcode != CEC_MSG_ACTIVE_SOURCE && opcode != CEC_MSG_SET_STREAM_PATH &&
        opcode != CEC_MSG_ROUTING_CHANGE && opcode != CEC_MSG_ROUTING_INFORMATION)
        return;

    const uint16_t path = get_path(message);
    bool active = self->status.active_source && path == own_path(self);

    if (path != own_path(self) &&
        (path == CEC_PHYS_ADDR_INVALID || !tdad_cec_physical_fits_a_tree(path)))
        return;
    /*
     * A client with its own logical address has the box's physical address, but is another source.
     */
    if (opcode == CEC_MSG_ACTIVE_SOURCE)
        active = path == own_path(self) && tdad_cec_device_owns(self, tdad_cec_initiator(message));
    tdad_cec_routing_set_path(self, path, active);
    if (opcode == CEC_MSG_ACTIVE_SOURCE && active) {
        self->routing.announced_at = since_boot(self);
        self->routing.announced_from = tdad_cec_initiator(message);
        self->routing.input_requested_until = 0;
        tdad_cec_identity_set_power(self, NULL, CEC_OP_POWER_STATUS_ON);
        tdad_cec_controls_report_menu(self);
    }
}

void tdad_cec_routing_observe(TdadCecDevice *self, const TdadCecMessage *message)
{
    const bool from_tv = tdad_cec_initiator(message) == CEC_LOG_ADDR_TV;

    follow_route(self, message);
    if (from_tv && message->bytes[1] == CEC_MSG_FEATURE_ABORT &&
        message->bytes[2] == CEC_MSG_STANDBY)
        self->routing.standby_sent_until = 0;
    if (message->bytes[1] == CEC_MSG_STANDBY && tdad_cec_is_broadcast(message)) {
        self->routing.input_requested_until = 0;
        /*
         * Not every device obeys Standby, so the power status of those that were on becomes
         * unknown.
         */
        for (uint8_t address = CEC_LOG_ADDR_TV + 1; address < CEC_LOG_ADDR_BROADCAST; address++)
            if (!tdad_cec_power_is_off(tdad_cec_facts_get_last_power(self->facts, address)))
                tdad_cec_facts_forget(self->facts, address, TDAD_CEC_FACT_POWER);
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
        self->routing.standby_sent_until = since_boot(self) + STANDBY_GUARD_TIME;
        self->routing.input_requested_until = 0;
    } else if (opcode == CEC_MSG_IMAGE_VIEW_ON || opcode == CEC_MSG_TEXT_VIEW_ON) {
        self->routing.standby_sent_until = self->routing.tv_turning_off_until = 0;
    } else if (opcode == CEC_MSG_INACTIVE_SOURCE &&
               self->status.active_path == tdad_cec_physical_at(message, 2)) {
        tdad_cec_routing_set_path(self, CEC_PHYS_ADDR_INVALID, false);
    }
}

void tdad_cec_routing_announced(TdadCecDevice *self)
{
    const uint8_t own = tdad_cec_device_get_source_address(self);

    /* If the cable was moved to another input, the TV still shows the old one. */
    if (self->status.active_path != own_path(self))
        tdad_cec_routing_set_path(self, self->status.active_path, false);
    if (is_input_requested(self))
        announce(self);
    /* The TV sends its keys to the logical address from which Active Source came, so send that
     * message again if the box's address has changed. */
    else if (self->status.active_source && !self->routing.unconfirmed &&
             self->routing.announced_from != own)
        respond(self, own);
}
