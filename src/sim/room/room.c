/*
 * Creates the TV and the amplifier, and acknowledges frames for the extra logical addresses that
 * the wire.strangers setting lists.
 */
#include "sim/room/room.h"

#include "sim/room/amplifier.h"

struct SimRoom {
    SimTv *tv;
    SimAmplifier *amplifier;
    SimNode *strangers;
    unsigned stranger_addresses; /* one bit for each logical address */
};

static SimAnswer answer(gpointer owner, const SimMessage *message)
{
    const SimRoom *room = owner;

    return room->stranger_addresses >> sim_message_to(message) & 1 ? SIM_ANSWER_ACCEPT
                                                                   : SIM_ANSWER_IGNORE;
}

static bool set_strangers(gpointer model, const char *value, GError **error)
{
    g_auto(GStrv) items = g_strsplit(g_ascii_strcasecmp(value, "none") == 0 ? "" : value, "+", -1);
    unsigned addresses = 0;

    for (GStrv item = items; *item; item++) {
        guint64 address;

        if (!g_ascii_string_to_unsigned(*item, 10, 0, SIM_BROADCAST - 1, &address, NULL))
            return sim_setting_refuse(error, "give none, or addresses from 0 to 14 as in 4+8+11");
        addresses |= 1U << address;
    }
    ((SimRoom *)model)->stranger_addresses = addresses;
    return true;
}

static char *get_strangers(gpointer model)
{
    const SimRoom *room = model;
    GString *text = g_string_new(room->stranger_addresses ? "" : "none");

    for (unsigned address = 0; address < SIM_BROADCAST; address++) {
        if (room->stranger_addresses >> address & 1)
            g_string_append_printf(text, "%s%u", text->len > 0 ? "+" : "", address);
    }
    return g_string_free(text, FALSE);
}

void sim_room_add_settings(SimRoom *room, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"wire.strangers", "Logical addresses of devices that acknowledge and never answer",
         "none|4+8+...", .set = set_strangers, .get = get_strangers},
        {0},
    };

    sim_settings_add(settings, table, room);
    sim_tv_add_settings(room->tv, settings);
    sim_amplifier_add_settings(room->amplifier, settings);
}

static bool is_sender(const SimDevice *device, const SimMessage *message)
{
    return device->present && device->class->address == sim_message_from(message);
}

void sim_room_send(SimRoom *room, const SimMessage *message, SimSentFunc sent, gpointer data)
{
    const SimDevice *tv = sim_tv_get_device(room->tv);
    const SimDevice *amplifier = sim_amplifier_get_device(room->amplifier);
    SimNode *node = is_sender(amplifier, message) ? amplifier->node : room->strangers;

    if (is_sender(tv, message)) {
        node = tv->node;
        sim_tv_note_sent(room->tv, message);
    }
    sim_node_send(node, message, SIM_DEVICE_RETRIES, sent, data);
}

unsigned sim_room_count_pending(const SimRoom *room)
{
    return sim_device_count_pending(sim_tv_get_device(room->tv)) +
           sim_device_count_pending(sim_amplifier_get_device(room->amplifier)) +
           sim_node_count_pending(room->strangers);
}

SimRoom *sim_room_new(SimWire *wire)
{
    static const SimNodeClass class = {answer};
    SimRoom *room = g_new0(SimRoom, 1);

    room->tv = sim_tv_new(wire);
    room->amplifier = sim_amplifier_new(wire);
    room->strangers = sim_node_new(wire, &class, room);
    return room;
}

void sim_room_free(SimRoom *room)
{
    sim_node_free(room->strangers);
    sim_amplifier_free(room->amplifier);
    sim_tv_free(room->tv);
    g_free(room);
}

SimTv *sim_room_get_tv(SimRoom *room)
{
    return room->tv;
}
