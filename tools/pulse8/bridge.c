/* Passes commands from the terminal to the firmware and the relay, and their answers back. */
#include "bridge.h"

#include <glib-unix.h>
#include <systemd/sd-daemon.h>

#include "relay.h"
#include "terminal.h"

/*
 * A reply from inside the box takes no time, and can overtake the result of its request. Linux
 * drops one that comes before that result, or too soon after it. No reply on a wire is quicker than
 * this.
 */
#define REPLY_DELAY (50 * TDAD_MSEC)

/* What belongs to the program that has the terminal now. */
typedef struct {
    P8Decoder decoder;
    P8Firmware firmware;
    bool has_spoken; /* before that, whatever is written would wait for it and grow stale */
} Program;

typedef struct {
    P8Uplink *uplink;
    P8Relay *relay;
    P8Terminal *terminal;
    Program program;
    GByteArray *withheld; /* what has come since the program's last message; NULL at other times */
    TdadTimer *reply_timer;
    bool stopping;
    GError *failure;
} Bridge;

static void say(const Bridge *bridge, const P8Packet *packet)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();

    p8_packet_encode(packet, bytes);
    p8_terminal_write(bridge->terminal, bytes);
}

static void obey(Bridge *bridge, const P8Packet *command)
{
    P8Order order;
    P8Packet answer = p8_firmware_obey(&bridge->program.firmware, command,
                                       p8_uplink_get_physical(bridge->uplink), &order);

    if (order.kind != P8_ORDER_NONE && p8_relay_is_full(bridge->relay)) {
        answer = P8_PACKET(P8_COMMAND_REJECTED, command->bytes[0]);
        order.kind = P8_ORDER_NONE;
    }
    bridge->program.has_spoken = true;
    say(bridge, &answer);
    if (order.kind != P8_ORDER_NONE)
        p8_relay_submit(bridge->relay, &order);
}

static void on_input(Bridge *bridge, const uint8_t *bytes, guint length)
{
    for (size_t i = 0; i < length; i++) {
        const P8Packet *command = p8_packet_decode(&bridge->program.decoder, bytes[i]);

        if (command)
            obey(bridge, command);
    }
}

static void pass_on_withheld(gpointer data)
{
    Bridge *bridge = data;
    g_autoptr(GByteArray) bytes = g_steal_pointer(&bridge->withheld);

    tdad_timer_stop(bridge->reply_timer);
    if (bytes && bytes->len)
        p8_terminal_write(bridge->terminal, bytes);
}

static void on_sent(Bridge *bridge)
{
    pass_on_withheld(bridge);
    bridge->withheld = g_byte_array_new();
}

static void on_hangup(Bridge *bridge)
{
    bridge->program = (Program){0};
    g_clear_pointer(&bridge->withheld, g_byte_array_unref);
    p8_relay_reset(bridge->relay);
}

static void on_result(Bridge *bridge, guint code)
{
    say(bridge, &P8_PACKET((uint8_t)code));
    if (bridge->withheld && !tdad_timer_is_running(bridge->reply_timer))
        tdad_timer_start(bridge->reply_timer, REPLY_DELAY);
}

static void on_received(Bridge *bridge, const TdadCecMessage *message)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();

    p8_firmware_encode_message(message, bridge->withheld ?: bytes);
    if (bytes->len && bridge->program.has_spoken)
        p8_terminal_write(bridge->terminal, bytes);
}

static void on_restored(Bridge *bridge)
{
    p8_terminal_update_access(bridge->terminal);
}

static void on_broken(Bridge *bridge, const GError *error)
{
    bridge->failure = g_error_copy(error);
    bridge->stopping = true;
}

static gboolean on_signal(gpointer data)
{
    Bridge *bridge = data;

    bridge->stopping = true;
    p8_terminal_close(bridge->terminal);
    /* A daemon that has accepted the connection and does not answer must not keep us. */
    if (p8_uplink_is_connecting(bridge->uplink))
        _exit(EXIT_SUCCESS);
    return G_SOURCE_CONTINUE;
}

static void serve(Bridge *bridge, TdadClock *clock)
{
    g_autoptr(TdadTimer) reply_timer = tdad_timer_new(clock, pass_on_withheld, bridge);

    bridge->reply_timer = reply_timer;
    g_signal_connect_swapped(bridge->terminal, "input", G_CALLBACK(on_input), bridge);
    g_signal_connect_swapped(bridge->terminal, "hangup", G_CALLBACK(on_hangup), bridge);
    g_signal_connect_swapped(bridge->terminal, "broken", G_CALLBACK(on_broken), bridge);
    g_signal_connect_swapped(bridge->relay, "sent", G_CALLBACK(on_sent), bridge);
    g_signal_connect_swapped(bridge->relay, "result", G_CALLBACK(on_result), bridge);
    g_signal_connect_swapped(bridge->relay, "received", G_CALLBACK(on_received), bridge);
    g_signal_connect_swapped(bridge->uplink, "restored", G_CALLBACK(on_restored), bridge);
    sd_notify(false, "READY=1");
    while (!bridge->stopping)
        g_main_context_iteration(NULL, TRUE);
    g_clear_pointer(&bridge->withheld, g_byte_array_unref);
}

bool p8_bridge_run(const char *socket, const char *device, const char *link, GError **error)
{
    static const int signals[] = {SIGTERM, SIGINT, SIGHUP};
    g_autoptr(TdadClock) clock = tdad_clock_new();
    g_autoptr(P8Uplink) uplink = p8_uplink_new(clock, socket, device, error);
    g_autoptr(P8Relay) relay = uplink ? p8_relay_new(clock, uplink) : NULL;
    g_autoptr(P8Terminal) terminal = NULL;
    Bridge bridge = {.uplink = uplink, .relay = relay};

    if (!uplink)
        return false;
    /* Before there is a link, so that no signal leaves one behind. */
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_unix_signal_add(signals[i], on_signal, &bridge);
    bridge.terminal = terminal = p8_terminal_new(link, socket, error);
    if (!terminal)
        return false;
    g_message("%s: the adapter is at %s", p8_uplink_get_device(uplink), link);
    serve(&bridge, clock);
    if (bridge.failure)
        g_propagate_error(error, bridge.failure);
    return bridge.failure == NULL;
}
