/*
 * Makes the adapter's calls to the daemon. A program that shares the daemon's logical address needs
 * one connection, on which results arrive as events. With --own-address it needs a second one,
 * because ClaimAddress and Transmit have replies, and a call with a reply would end the event
 * stream.
 */
#include "uplink.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "address.h"
#include "build-config.h"
#include "events.h"
#include "handles.h"
#include "json.h"
#include "stream.h"
#include "transmit.h"
#include "worker.h"

#define RECONNECT_DELAY (250 * RUN_MSEC)

enum {
    CALLS_MAX = 8,
    NO_CLAIM = CEC_LOG_ADDR_INVALID,
};

/*
 * A ClaimAddress or Transmit call that has not been answered. For Transmit, `claimed` is NO_CLAIM.
 */
typedef struct {
    uint8_t claimed;
    uint32_t sequence;
} Call;

static struct {
    char socket[256];
    char device[128];
    bool own_address;
} options;

static struct {
    RunStream events;
    RunStream calls;
    bool connected;
    bool up; /* the daemon has confirmed the subscription */
    bool monitors;
    int64_t retry_at;
    unsigned failures;
    int code;
    char problem[RUN_PROBLEM_SIZE];
    Call unanswered[CALLS_MAX];
    size_t unanswered_count;
} uplink;

/* This also runs at load time, because some programs clear their environment. */
__attribute__((constructor)) void run_uplink_read_options(void)
{
    const char *socket = getenv(RUN_SOCKET_VARIABLE);
    const char *device = getenv(RUN_DEVICE_VARIABLE);
    const char *address = getenv(RUN_ADDRESS_VARIABLE);

    if (uplink.up)
        return;
    if ((socket && *socket) || !options.socket[0])
        snprintf(options.socket, sizeof options.socket, "%s",
                 socket && *socket ? socket : TDAD_SOCKET);
    if (device)
        snprintf(options.device, sizeof options.device, "%s", device);
    if (address)
        options.own_address = strcmp(address, "own") == 0;
}

bool run_uplink_shares(void)
{
    return !options.own_address;
}

bool run_uplink_is_up(void)
{
    return uplink.up;
}

void run_uplink_warn(const char *problem, const char *remedy)
{
    static char last[RUN_PROBLEM_SIZE + 100];
    char line[sizeof last];

    snprintf(line, sizeof line, "%s%s%s", problem, remedy ? "; " : "", remedy ?: "");
    if (strcmp(line, last) != 0)
        dprintf(STDERR_FILENO, "tdad-run: %s\n", line);
    memcpy(last, line, sizeof last);
}

void run_uplink_stop(void)
{
    run_stream_close(&uplink.events);
    run_stream_close(&uplink.calls);
    uplink.connected = uplink.up = false;
    uplink.unanswered_count = 0;
    uplink.retry_at = 0;
    run_address_lose_link();
    run_transmit_lose_link();
}

static void fail(int code)
{
    if (uplink.up)
        run_uplink_warn(uplink.problem, "connecting again");
    run_uplink_stop();
    uplink.code = code;
    uplink.failures++;
    uplink.retry_at = run_now() + RECONNECT_DELAY;
    run_worker_schedule(uplink.retry_at);
    run_changed();
}

void run_uplink_restart(const char *reason)
{
    snprintf(uplink.problem, sizeof uplink.problem, "%s", reason);
    fail(ENODEV);
}

int run_uplink_wait(void)
{
    const int64_t deadline = run_now() + RUN_CONNECT_TIMEOUT_SEC * RUN_SEC;
    const unsigned failures = uplink.failures;

    uplink.retry_at = 0;
    while (!uplink.up && uplink.failures == failures) {
        if (run_now() >= deadline)
            run_uplink_restart("the daemon does not answer");
        else
            run_wait(deadline);
    }
    if (uplink.up)
        return 0;
    run_uplink_warn(uplink.problem, NULL);
    return uplink.code == EACCES ? EACCES : ENODEV;
}

static void call(RunStream *stream, const char *method, const char *flag, const char *arguments)
{
    if (uplink.connected && !run_stream_call(stream, method, flag, arguments))
        run_uplink_restart("the daemon has gone");
}

static void subscribe(void)
{
    char names[256];

    uplink.monitors = run_handles_have_mode(CEC_MODE_MONITOR);
    snprintf(
        names, sizeof names, ",\"names\":[\"Cec.PhysicalAddress\",%s%s]",
        options.own_address
            ? "\"Cec.ClaimedAddresses\""
            : "\"Cec.LogicalAddresses\",\"Cec.JoinedMessageReceived\",\"Cec.JoinedMessageSent\"",
        options.own_address || uplink.monitors ? ",\"Cec.MessageReceived\",\"Cec.MessageSent\""
                                               : "");
    call(&uplink.events, "Events.Subscribe", "more", names);
}

void run_uplink_follow_modes(void)
{
    if (uplink.up && !options.own_address &&
        uplink.monitors != run_handles_have_mode(CEC_MODE_MONITOR))
        subscribe();
}

static void join(uint8_t address, const char *flag)
{
    char arguments[64];

    snprintf(arguments, sizeof arguments, ",\"address\":%u,\"physicalAddress\":%u", address,
             CEC_PHYS_ADDR_INVALID);
    call(&uplink.events, "Cec.JoinAddress", flag, arguments);
}

void run_uplink_join(uint8_t address)
{
    join(address, "oneway");
}

static void connect_now(void)
{
    int code = run_stream_connect(&uplink.events, options.socket, options.device, uplink.problem);

    if (!code && options.own_address)
        code = run_stream_connect(&uplink.calls, options.socket, options.device, uplink.problem);
    if (code) {
        fail(code);
        return;
    }
    uplink.connected = true;
    /*
     * The first JoinAddress call asks for a reply, so that open() fails if the daemon refuses it.
     */
    if (!options.own_address)
        join(CEC_LOG_ADDR_UNREGISTERED, NULL);
    call(&uplink.events, "Cec.GetProperties", NULL, "");
    subscribe();
}

void run_uplink_check(void)
{
    if (uplink.connected && (run_descriptor_get(&uplink.events.socket) < 0 ||
                             (options.own_address && run_descriptor_get(&uplink.calls.socket) < 0)))
        run_uplink_restart("the program has closed the connection to the daemon");
}

void run_uplink_advance(void)
{
    if (uplink.connected)
        run_uplink_follow_modes();
    else if (run_now() >= uplink.retry_at)
        connect_now();
    else
        run_worker_schedule(uplink.retry_at);
}

static void call_for_reply(const char *method, const char *arguments, Call unanswered)
{
    if (uplink.unanswered_count == CALLS_MAX) {
        run_uplink_restart("the daemon does not answer");
        return;
    }
    uplink.unanswered[uplink.unanswered_count++] = unanswered;
    call(&uplink.calls, method, NULL, arguments);
}

void run_uplink_claim(uint8_t address, uint32_t sequence)
{
    char arguments[32];

    snprintf(arguments, sizeof arguments, ",\"address\":%u", address);
    call_for_reply("Cec.ClaimAddress", arguments, (Call){address, sequence});
}

void run_uplink_release(uint8_t address)
{
    char arguments[32];

    snprintf(arguments, sizeof arguments, ",\"address\":%u", address);
    call(&uplink.calls, "Cec.ReleaseAddress", "oneway", arguments);
}

void run_uplink_transmit(const struct cec_msg *message)
{
    char arguments[128];
    int length = snprintf(arguments, sizeof arguments, ",\"message\":[%u", message->msg[0]);

    for (uint32_t i = 1; i < message->len; i++)
        length += snprintf(arguments + length, sizeof arguments - length, ",%u", message->msg[i]);
    if (options.own_address) {
        snprintf(arguments + length, sizeof arguments - length, "]");
        call_for_reply("Cec.Transmit", arguments, (Call){NO_CLAIM, message->sequence});
    } else {
        snprintf(arguments + length, sizeof arguments - length, "],\"id\":%u", message->sequence);
        call(&uplink.events, "Cec.TransmitJoined", "oneway", arguments);
    }
}

static void handle_event_message(const char *message)
{
    const char *parameters = run_json_member(message, "parameters");
    const char *event = run_json_member(parameters, "event");
    uint64_t missed;

    if (event) {
        run_events_handle(event);
    } else if (run_reply_failed(message, uplink.problem)) {
        fail(ENODEV);
    } else if (run_json_is_true(run_json_member(parameters, "subscribed"))) {
        uplink.up = true;
        run_changed();
    } else if (run_json_number(run_json_member(parameters, "missed"), UINT32_MAX, &missed)) {
        run_events_handle_loss((uint32_t)missed);
        call(&uplink.events, "Cec.GetProperties", NULL, "");
        subscribe();
    } else {
        run_events_handle_properties(parameters);
    }
}

/*
 * Reads once from the stream, and passes each whole message to `handle`. Returns true if anything
 * was read.
 */
static bool read_stream(RunStream *stream, void (*handle)(const char *message))
{
    const int result = uplink.connected ? run_stream_read(stream) : 0;

    if (result < 0)
        run_uplink_restart("the daemon has gone");
    for (const char *message; (message = run_stream_next(stream));)
        handle(message);
    return result > 0;
}

static void handle_reply(const char *reply)
{
    const Call answered = uplink.unanswered[0];
    char problem[RUN_PROBLEM_SIZE] = "";
    char name[64] = "ok";
    const char *result = name;

    /* The events that the daemon wrote before this reply must be handled before it. */
    while (read_stream(&uplink.events, handle_event_message))
        continue;
    if (uplink.unanswered_count == 0)
        return;
    memmove(uplink.unanswered, uplink.unanswered + 1, --uplink.unanswered_count * sizeof(Call));
    if (run_reply_failed(reply, problem)) {
        run_json_text(run_json_member(reply, "error"), name, sizeof name);
        result = strrchr(name, '.') ? strrchr(name, '.') + 1 : name;
    }
    if (answered.claimed == NO_CLAIM)
        run_transmit_finish(answered.sequence, run_transmit_status(result), run_now());
    else
        run_address_finish_claim(answered.claimed, answered.sequence, result, problem);
}

struct pollfd run_uplink_get_event_slot(void)
{
    return (struct pollfd){run_descriptor_number(&uplink.events.socket), POLLIN};
}

void run_uplink_read_events(void)
{
    read_stream(&uplink.events, handle_event_message);
}

void run_uplink_prepare_poll(struct pollfd slots[RUN_UPLINK_SOCKETS])
{
    slots[0] = run_uplink_get_event_slot();
    slots[1] = (struct pollfd){run_descriptor_number(&uplink.calls.socket), POLLIN};
}

void run_uplink_read(const struct pollfd slots[RUN_UPLINK_SOCKETS])
{
    if (slots[0].revents)
        run_uplink_read_events();
    if (slots[1].revents)
        read_stream(&uplink.calls, handle_reply);
}
