/*
 * The common part of the simulated CEC devices: passes each received message to its handler, and
 * sends replies after a delay.
 */
#include "sim/room/room-device.h"

#include <string.h>

/*
 * The most replies that a device queues. If it is asked faster than it can answer, it drops the
 * rest.
 */
#define MOST_REPLIES 256

typedef struct {
    SimMessage message;
    int64_t time;
} Reply;

static void send_reply(gpointer data)
{
    SimDevice *device = data;
    g_autofree Reply *reply = g_queue_pop_head(&device->replies);
    const Reply *next = g_queue_peek_head(&device->replies);

    sim_node_send(device->node, &reply->message, SIM_DEVICE_RETRIES, NULL, NULL);
    if (next)
        tdad_timer_start_at(device->reply_timer, next->time);
}

unsigned sim_device_count_pending(const SimDevice *device)
{
    return device->replies.length + sim_node_count_pending(device->node);
}

void sim_device_say(SimDevice *device, uint8_t to, const uint8_t *body, size_t length)
{
    Reply reply = {
        .message = {(uint8_t)(length + 1), {(uint8_t)(device->class->address << 4 | to)}},
        .time = tdad_clock_now(sim_wire_get_clock(device->wire)) +
                sim_wire_scale(device->wire, device->reply_delay * TDAD_MSEC),
    };

    g_assert(length < SIM_MESSAGE_MAX);
    if (!device->present || sim_device_count_pending(device) >= MOST_REPLIES)
        return;
    memcpy(reply.message.bytes + 1, body, length);
    g_queue_push_tail(&device->replies, g_memdup2(&reply, sizeof reply));
    if (device->replies.length == 1)
        tdad_timer_start_at(device->reply_timer, reply.time);
}

void sim_device_abort(SimDevice *device, const SimMessage *message, uint8_t reason)
{
    if (sim_message_to(message) != SIM_BROADCAST)
        SIM_REPLY(device, message, CEC_MSG_FEATURE_ABORT, message->bytes[1], reason);
}

void sim_device_set_power(SimDevice *device, SimPower power)
{
    device->power = power;
    sim_device_power_changed(device);
}

void sim_device_power_changed(gpointer device)
{
    const SimDevice *self = device;

    sim_pin_drive(self->awake, self->power == SIM_POWER_ON);
}

void sim_device_obey_wake(SimDevice *device, const SimMessage *message)
{
    if (device->power == SIM_POWER_ON || sim_fault_occurs(&device->ignore_wake))
        return;
    device->awake_at =
        tdad_clock_now(sim_wire_get_clock(device->wire)) + device->wake_time * TDAD_MSEC;
    sim_device_set_power(device, SIM_POWER_ON);
}

void sim_device_obey_standby(SimDevice *device, const SimMessage *message)
{
    if (sim_fault_occurs(&device->refuse_standby))
        sim_device_abort(device, message, CEC_OP_ABORT_REFUSED);
    else if (!sim_fault_occurs(&device->ignore_standby))
        sim_device_set_power(device, SIM_POWER_STANDBY);
}

bool sim_device_set_name(gpointer device, const char *value, GError **error)
{
    g_autoptr(GBytes) bytes = g_uri_unescape_bytes(value, -1, NULL, NULL);
    SimMessage *name = &((SimDevice *)device)->name;

    if (!bytes || g_bytes_get_size(bytes) == 0 || g_bytes_get_size(bytes) > SIM_MESSAGE_MAX - 2)
        return sim_setting_refuse(error, "give 1 to 14 bytes, with %%NN for any byte in hex");
    name->length = (uint8_t)g_bytes_get_size(bytes);
    memcpy(name->bytes, g_bytes_get_data(bytes, NULL), name->length);
    return true;
}

char *sim_device_get_name(gpointer device)
{
    const SimMessage *name = &((SimDevice *)device)->name;

    return g_uri_escape_bytes(name->bytes, name->length, " ");
}

void sim_device_take_power_key(SimDevice *device, uint8_t code)
{
    if (code == CEC_OP_UI_CMD_POWER || code == CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION)
        sim_device_set_power(device,
                             device->power == SIM_POWER_ON ? SIM_POWER_STANDBY : SIM_POWER_ON);
    else if (code == CEC_OP_UI_CMD_POWER_ON_FUNCTION)
        sim_device_set_power(device, SIM_POWER_ON);
    else if (code == CEC_OP_UI_CMD_POWER_OFF_FUNCTION)
        sim_device_set_power(device, SIM_POWER_STANDBY);
}

static void give_physical_address(SimDevice *device, const SimMessage *message)
{
    SIM_SAY(device, SIM_BROADCAST, CEC_MSG_REPORT_PHYSICAL_ADDR, SIM_WORD(device->physical_address),
            device->class->type);
}

static void give_name(SimDevice *device, const SimMessage *message)
{
    uint8_t body[SIM_MESSAGE_MAX] = {CEC_MSG_SET_OSD_NAME};

    memcpy(body + 1, device->name.bytes, device->name.length);
    if (sim_message_from(message) != CEC_LOG_ADDR_UNREGISTERED)
        sim_device_say(device, sim_message_from(message), body, device->name.length + 1u);
}

static void give_vendor(SimDevice *device, const SimMessage *message)
{
    SIM_SAY(device, SIM_BROADCAST, CEC_MSG_DEVICE_VENDOR_ID, (uint8_t)(device->vendor >> 16),
            SIM_WORD(device->vendor));
}

static void give_version(SimDevice *device, const SimMessage *message)
{
    SIM_REPLY(device, message, CEC_MSG_CEC_VERSION, (uint8_t)device->version);
}

static void give_power_status(SimDevice *device, const SimMessage *message)
{
    const bool starting = device->power == SIM_POWER_ON &&
                          tdad_clock_now(sim_wire_get_clock(device->wire)) < device->awake_at;

    SIM_REPLY(device, message, CEC_MSG_REPORT_POWER_STATUS,
              starting ? CEC_OP_POWER_STATUS_TO_ON : (uint8_t)device->power);
}

static void refuse(SimDevice *device, const SimMessage *message)
{
    sim_device_abort(device, message, CEC_OP_ABORT_REFUSED);
}

static const SimHandler common_handlers[] = {
    {CEC_MSG_GIVE_PHYSICAL_ADDR, 2, SIM_DIRECTED, give_physical_address},
    {CEC_MSG_GIVE_OSD_NAME, 2, SIM_DIRECTED, give_name},
    {CEC_MSG_GIVE_DEVICE_VENDOR_ID, 2, SIM_DIRECTED, give_vendor},
    {CEC_MSG_GET_CEC_VERSION, 2, SIM_DIRECTED, give_version},
    {CEC_MSG_GIVE_DEVICE_POWER_STATUS, 2, SIM_DIRECTED, give_power_status},
    {CEC_MSG_ABORT, 2, SIM_DIRECTED, refuse},
    {CEC_MSG_FEATURE_ABORT, 2, SIM_EITHER},
    {CEC_MSG_SET_OSD_NAME, 2, SIM_EITHER},
    {CEC_MSG_CEC_VERSION, 2, SIM_EITHER},
    {CEC_MSG_REPORT_POWER_STATUS, 2, SIM_EITHER},
    {CEC_MSG_USER_CONTROL_RELEASED, 2, SIM_EITHER},
    {0},
};

static const SimHandler *find_handler(const SimHandler *table, uint8_t opcode)
{
    for (; table->length > 0; table++) {
        if (table->opcode == opcode)
            return table;
    }
    return NULL;
}

static void receive(gpointer owner, const SimMessage *message)
{
    SimDevice *device = owner;
    const SimAddressing addressing =
        sim_message_to(message) == SIM_BROADCAST ? SIM_BROADCASTED : SIM_DIRECTED;
    const SimHandler *handler;

    if (message->length < 2 || device->silent ||
        (device->class->intercept && device->class->intercept(device, message)))
        return;
    handler = find_handler(device->class->handlers, message->bytes[1]);
    if (!handler)
        handler = find_handler(common_handlers, message->bytes[1]);
    if (!handler)
        sim_device_abort(device, message, CEC_OP_ABORT_UNRECOGNIZED_OP);
    else if (handler->handle && handler->addressing & addressing &&
             message->length >= handler->length)
        handler->handle(device, message);
}

static SimAnswer answer(gpointer owner, const SimMessage *message)
{
    const SimDevice *device = owner;
    const uint8_t to = sim_message_to(message);

    return device->present && (to == device->class->address || to == SIM_BROADCAST)
               ? SIM_ANSWER_ACCEPT
               : SIM_ANSWER_IGNORE;
}

void sim_device_presence_changed(gpointer device)
{
    SimDevice *self = device;

    tdad_timer_stop(self->reply_timer);
    g_queue_clear_full(&self->replies, g_free);
    sim_node_cancel(self->node);
}

void sim_device_init(SimDevice *device, const SimDeviceClass *class, SimWire *wire)
{
    static const SimNodeClass node_class = {answer, receive};

    *device = (SimDevice){
        .class = class,
        .wire = wire,
        .node = sim_node_new(wire, &node_class, device),
        .present = true,
        .power = SIM_POWER_STANDBY,
        .awake = sim_pin_new(false),
        .vendor = 0x000c03, /* HDMI's own vendor ID, for which the daemon has no quirks */
        .version = CEC_OP_CEC_VERSION_1_4,
        .reply_delay = 30,
        .reply_timer = tdad_timer_new(sim_wire_get_clock(wire), send_reply, device),
    };
    sim_device_set_name(device, class->name, NULL);
}

void sim_device_clear(SimDevice *device)
{
    g_queue_clear_full(&device->replies, g_free);
    tdad_timer_free(device->reply_timer);
    sim_node_free(device->node);
    g_object_unref(device->awake);
}
