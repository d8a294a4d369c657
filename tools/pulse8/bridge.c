/*
 * Connects the parts of the virtual adapter. Commands from the program on the terminal go to the
 * emulated firmware and the relay, and their answers and received CEC messages go back.
 */
#include "bridge.h"

#include <glib-unix.h>
#include <systemd/sd-daemon.h>

#include "relay.h"
#include "terminal.h"

/*
 * Received messages are delayed until this long after the result of the program's own message. A
 * reply from another client of the daemon takes no time on the wire, so it could arrive before that
 * result, and Linux drops a reply that arrives before it or too soon after it. A real reply always
 * takes at least this long.
 */
#define REPLY_DELAY (50 * TDAD_MSEC)

/*
 * The state for the program that has the terminal open. It is cleared when that program closes it.
 */
typedef struct {
    P8Decoder decoder;
    P8Firmware firmware;
    /*
     * True once the program has sent a command. Nothing is written to the terminal before that,
     * because it would be out of date by the time that a program read it.
     */
    bool has_sent_command;
} Program;

typedef struct {
    P8Uplink *uplink;
    P8Relay *relay;
    P8Terminal *terminal;
    Program program;
    GByteArray *delayed; /* received messages held back for REPLY_DELAY, or NULL */
    TdadTimer *reply_timer;
    bool stopping;
    GError *failure;
} Bridge;

static void write_packet(const Bridge *bridge, const P8Packet *packet)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();

    p8_packet_encode(packet, bytes);
    p8_terminal_write(bridge->terminal, bytes);
}

static void handle_command(Bridge *bridge, const P8Packet *command)
{
    P8Request request;
    P8Packet answer = p8_firmware_handle(&bridge->program.firmware, command,
                                         p8_uplink_get_physical(bridge->uplink), &request);

    if (request.kind != P8_REQUEST_NONE && p8_relay_is_full(bridge->relay)) {
        answer = P8_PACKET(P8_COMMAND_REJECTED, command->bytes[0]);
        request.kind = P8_REQUEST_NONE;
    }
    bridge->program.has_sent_command = true;
    write_packet(bridge, &answer);
    if (request.kind != P8_REQUEST_NONE)
        p8_relay_submit(bridge->relay, &request);
}

static void on_input(Bridge *bridge, const uint8_t *bytes, guint length)
{
    for (size_t i = 0; i < length; i++) {
        const P8Packet *command = p8_packet_decode(&bridge->program.decoder, bytes[i]);

        if (command)
            handle_command(bridge, command);
    }
}

static void write_delayed(gpointer data)
{
    Bridge *bridge = data;
    g_autoptr(GByteArray) bytes = g_steal_pointer(&bridge->delayed);

    tdad_timer_stop(bridge->reply_timer);
    if (bytes && bytes->len)
        p8_terminal_write(bridge->terminal, bytes);
}

static void on_sent(Bridge *bridge)
{
    write_delayed(bridge);
    bridge->delayed = g_byte_array_new();
}

static void on_hangup(Bridge *bridge)
{
    bridge->program = (Program){0};
    g_clear_pointer(&bridge->delayed, g_byte_array_unref);
    p8_relay_reset(bridge->relay);
}

static void on_result(Bridge *bridge, guint code)
{
    write_packet(bridge, &P8_PACKET((uint8_t)code));
    if (bridge->delayed && !tdad_timer_is_running(bridge->reply_timer))
        tdad_timer_start(bridge->reply_timer, REPLY_DELAY);
}

static void on_received(Bridge *bridge, const TdadCecMessage *message)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();

    p8_firmware_encode_message(message, bridge->delayed ?: bytes);
    if (bytes->len && bridge->program.has_sent_command)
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
    /* Exit directly if a connection attempt is blocked on a daemon that does not answer. */
    if (p8_uplink_is_connecting(bridge->uplink))
        _exit(EXIT_SUCCESS);
    return G_SOURCE_CONTINUE;
}

static void serve(Bridge *bridge, TdadClock *clock)
{
    g_autoptr(TdadTimer) reply_timer = tdad_timer_new(clock, write_delayed, bridge);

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
    g_clear_pointer(&bridge->delayed, g_byte_array_unref);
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
    /* Install the handlers before creating the link, so that a signal cannot leave a stale link. */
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
