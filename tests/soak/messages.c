/*
 * Sends vendor commands that carry a serial number, and tracks each from its sender to its
 * receiver.
 */
#include "soak.h"

#include "base/text.h"

enum {
    FROM_TV = 0x04,
    VENDOR_COMMAND = 0x89,
    MARK = 0xa5,
    LENGTH = 5,
    MOST_ATTEMPTS = 6,
    TRIES = 8,
};

typedef struct {
    bool inbound;
    bool ended;            /* its sender has a result */
    bool taken;            /* its receiver acknowledged it, and was awake */
    bool lost_arbitration; /* it lost arbitration, which a busy line may cause */
    unsigned attempts;
    unsigned arrivals;
} Message;

static Message *message_at(Soak *soak, unsigned number)
{
    return &g_array_index(soak->messages, Message, number);
}

static unsigned add_message(Soak *soak, bool inbound)
{
    const Message message = {.inbound = inbound};

    soak->totals->messages++;
    g_array_append_val(soak->messages, message);
    return soak->messages->len - 1;
}

static Message *find(Soak *soak, const uint8_t *bytes, size_t length)
{
    if (length != LENGTH || bytes[1] != VENDOR_COMMAND || bytes[2] != MARK)
        return NULL;
    return message_at(soak, bytes[3] << 8 | bytes[4]);
}

static unsigned number_of(Soak *soak, const Message *message)
{
    return (unsigned)(message - message_at(soak, 0));
}

void soak_init_messages(Soak *soak)
{
    soak->messages = g_array_new(FALSE, FALSE, sizeof(Message));
}

static void note_attempt(Soak *soak, const char *line)
{
    g_auto(GStrv) words = g_strsplit(line, " ", 2);
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(words[0], NULL);
    Message *message = find(soak, bytes->data, bytes->len);

    soak_trace(soak, "wire: %s", line);
    if (g_pattern_match_simple("4?:44:*", line))
        soak->last_press = soak_now(soak);
    if (!message || message->inbound)
        return;
    if (message->arrivals > 0 || ++message->attempts > MOST_ATTEMPTS)
        soak_fail(soak, "once", "%s is on the wire again", words[0]);
    message->arrivals += g_str_equal(words[1], "ok");
}

void soak_read_wire(Soak *soak)
{
    SimLog *log = sim_board_get_wire_log(soak->board);
    g_auto(GStrv) lines = sim_log_lines(log);

    sim_log_clear(log);
    for (char **line = lines; *line; line++)
        note_attempt(soak, *line);
}

/* After any other error, the message may or may not have been sent. */
static bool says_unsent(const GError *error)
{
    return error->code != TDAD_ERROR_TIMEOUT && error->code != TDAD_ERROR_UNREACHABLE;
}

static void on_transmitted(Soak *soak, unsigned number, const GError *error)
{
    Message *message = message_at(soak, number);

    g_assert(message);
    if (soak->board)
        soak_read_wire(soak);
    message->ended = true;
    message->taken = !error;
    message->lost_arbitration = g_error_matches(error, TDAD_ERROR, TDAD_ERROR_ARBITRATION_LOST);
    if (!soak->fake_confirmation &&
        (error ? says_unsent(error) && message->arrivals : !message->arrivals))
        soak_fail(soak, "answers", "message %u %s, but its sender was told: %s", number,
                  message->arrivals ? "arrived" : "did not arrive", error ? error->message : "ok");
}

static unsigned transmit(Soak *soak, SoakClient *client, const char *header)
{
    const unsigned number = add_message(soak, false);
    g_autofree char *bytes = g_strdup_printf("[0x%s, %d, %d, %u, %u]", header, VENDOR_COMMAND, MARK,
                                             number >> 8, number & 0xff);

    soak_call(soak, client, "Cec1.Transmit", bytes, on_transmitted, number);
    return number;
}

unsigned soak_transmit(Soak *soak, SoakClient *client)
{
    g_autofree char *header = soak_expand(soak, "{40|40|45|4f|4b|f0}");

    return transmit(soak, client, header);
}

static void on_sent(gpointer data, const SimMessage *sent, SimWireResult result)
{
    Soak *soak = data;
    Message *message = find(soak, sent->bytes, sent->length);

    message->ended = true;
    message->lost_arbitration = result == SIM_WIRE_ARBITRATION_LOST || result == SIM_WIRE_DATA_NACK;
    message->taken = result == SIM_WIRE_OK && !soak_is_asleep(soak);
}

unsigned soak_send_from_tv(Soak *soak)
{
    const unsigned number = add_message(soak, true);

    soak_trace(soak, "the TV sends message %u", number);
    sim_board_send(
        soak->board,
        SIM_MESSAGE(FROM_TV, VENDOR_COMMAND, MARK, (uint8_t)(number >> 8), (uint8_t)number),
        on_sent, soak);
    return number;
}

void soak_note_received(Soak *soak, GVariant *bytes)
{
    gsize length;
    const uint8_t *data = g_variant_get_fixed_array(bytes, &length, 1);
    Message *message = find(soak, data, length);

    if (message && message->inbound && ++message->arrivals > 1)
        soak_fail(soak, "once", "message %u was passed on twice", number_of(soak, message));
}

static bool gets_through(Soak *soak, bool inbound)
{
    for (unsigned i = 0; i < TRIES; i++) {
        const int64_t deadline = soak_now(soak) + 60 * TDAD_SEC;
        const uint64_t overruns = soak_counter(soak, "overruns");
        const unsigned number =
            inbound ? soak_send_from_tv(soak) : transmit(soak, &soak->checker, "40");

        while (!message_at(soak, number)->ended && soak_now(soak) < deadline)
            soak_pass(soak, 50 * TDAD_MSEC);
        if (inbound)
            soak_pass(soak, 60 * TDAD_MSEC);
        /* A small mailbox can overrun with no fault, where two frames come between two polls. */
        if (!message_at(soak, number)->lost_arbitration &&
            soak_counter(soak, "overruns") == overruns)
            return message_at(soak, number)->taken && message_at(soak, number)->arrivals == 1;
    }
    return false;
}

bool soak_try_both_ways(Soak *soak)
{
    return gets_through(soak, false) && gets_through(soak, true);
}

void soak_check_losses(Soak *soak, bool reported)
{
    for (; soak->first_unchecked < soak->messages->len; soak->first_unchecked++) {
        const Message *message = message_at(soak, soak->first_unchecked);

        if (!message->inbound || !message->taken || message->arrivals > 0)
            continue;
        soak->totals->losses++;
        if (!reported && !soak->mailbox_only_reset)
            soak_fail(soak, "losses", "message %u was acknowledged and lost without a report",
                      soak->first_unchecked);
    }
}
