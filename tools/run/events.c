/* Decodes the events of org.tdad.Cec. */
#include "events.h"

#include <string.h>

#include "address.h"
#include "json.h"
#include "receive.h"
#include "transmit.h"
#include "uplink.h"
#include "worker.h"

/* The box's last sent message. The daemon may report it as received too, with the same time. */
static struct {
    struct cec_msg message;
    uint64_t usec;
    bool own; /* this process has sent it */
} last_sent;

static uint64_t read_usec(const char *values)
{
    uint64_t usec = 0;

    run_json_number(run_json_member(values, "usec"), INT64_MAX / 1000, &usec);
    return usec;
}

/*
 * Converts an event's time to nanoseconds. The result is never in the future, although a simulated
 * daemon's clock can be ahead of the real one.
 */
static int64_t to_timestamp(uint64_t usec)
{
    const int64_t now = run_now();

    return usec > 0 && (int64_t)usec * 1000 < now ? (int64_t)usec * 1000 : now;
}

static bool read_message(const char *values, struct cec_msg *message)
{
    const char *bytes = run_json_member(values, "message");
    uint64_t byte;

    memset(message, 0, sizeof *message);
    while (message->len < CEC_MAX_MSG_SIZE &&
           run_json_number(run_json_element(bytes, message->len), UINT8_MAX, &byte))
        message->msg[message->len++] = (uint8_t)byte;
    return message->len > 0;
}

static uint8_t read_status(const char *values)
{
    char result[64];

    run_json_text(run_json_member(values, "result"), result, sizeof result);
    return run_transmit_status(result);
}

static void handle_sent(const char *values)
{
    struct cec_msg *message = &last_sent.message;

    if (!read_message(values, message))
        return;
    last_sent.usec = read_usec(values);
    run_transmit_set_result(message, read_status(values), to_timestamp(last_sent.usec));
    /*
     * Take the transmission's result from this event instead of the reply to Transmit, so that the
     * program gets the result before the other CEC device's answer.
     */
    message->sequence = run_uplink_shares() ? 0 : run_transmit_find_sending(message);
    last_sent.own = message->sequence != 0;
    run_receive_for_monitors(message);
    run_transmit_finish(message->sequence, message->tx_status, (int64_t)message->tx_ts);
}

static void handle_received(const char *values, bool joined)
{
    const uint64_t usec = read_usec(values);
    struct cec_msg message;
    bool echo;

    if (!read_message(values, &message))
        return;
    message.rx_ts = (uint64_t)to_timestamp(usec);
    message.rx_status = CEC_RX_STATUS_OK;
    echo = usec == last_sent.usec && run_same_frame(&message, &last_sent.message);
    if (!joined && !echo)
        run_receive_for_monitors(&message);
    if (joined || (!run_uplink_shares() && !(echo && last_sent.own)))
        run_receive(&message);
}

static void handle_joined_result(const char *values)
{
    uint64_t id;

    if (run_json_number(run_json_member(values, "id"), UINT32_MAX, &id))
        run_transmit_finish((uint32_t)id, read_status(values), to_timestamp(read_usec(values)));
}

void run_events_handle(const char *event)
{
    const char *kind = run_json_member(event, "kind");
    const char *name = run_json_member(event, "name");
    const char *values = run_json_member(event, "values");

    if (run_json_is(name, "JoinedMessageReceived"))
        handle_received(values, true);
    else if (run_json_is(name, "JoinedMessageSent"))
        handle_joined_result(values);
    else if (run_json_is(name, "MessageReceived"))
        handle_received(values, false);
    else if (run_json_is(name, "MessageSent"))
        handle_sent(values);
    else if (run_json_is(kind, "properties"))
        run_events_handle_properties(values);
    else if (run_json_is(kind, "added"))
        run_uplink_restart("the daemon has restarted the device");
}

/* Returns a bit for each logical address in an array of addresses. */
static uint16_t read_addresses(const char *array)
{
    uint16_t mask = 0;
    uint64_t address;

    for (size_t i = 0; i < CEC_LOG_ADDR_BROADCAST; i++)
        if (run_json_number(run_json_element(array, i), CEC_LOG_ADDR_SPECIFIC, &address))
            mask |= (uint16_t)(1U << address);
    return mask;
}

static uint16_t read_other_devices(const char *devices)
{
    uint16_t mask = 0;
    uint64_t address;

    for (size_t i = 0; i < CEC_LOG_ADDR_BROADCAST; i++) {
        const char *device = run_json_element(devices, i);

        if (run_json_number(run_json_member(device, "address"), CEC_LOG_ADDR_SPECIFIC, &address) &&
            !run_json_is_true(run_json_member(device, "own")))
            mask |= (uint16_t)(1U << address);
    }
    return mask;
}

void run_events_handle_properties(const char *properties)
{
    RunBox *box = run_address_get_box();
    const char *value;
    uint64_t number;

    if ((value = run_json_member(properties, "LogicalAddresses"))) {
        number = CEC_LOG_ADDR_UNREGISTERED;
        run_json_number(run_json_element(value, 0), CEC_LOG_ADDR_SPECIFIC, &number);
        box->primary = (uint8_t)number;
    }
    if ((value = run_json_member(properties, "Devices")))
        box->others = read_other_devices(value);
    if ((value = run_json_member(properties, "OsdName")))
        run_json_text(value, box->name, sizeof box->name);
    if ((value = run_json_member(properties, "ClaimedAddresses")))
        run_address_keep_claims(read_addresses(value));
    if (run_json_number(run_json_member(properties, "PhysicalAddress"), UINT16_MAX, &number))
        run_address_set_physical((uint16_t)number);
}

void run_events_handle_loss(uint32_t count)
{
    for (RunHandle *handle = NULL; (handle = run_handles_next(handle));)
        if (handle->follower_mode != CEC_MODE_NO_FOLLOWER)
            run_handle_report_loss(handle, count);
}
