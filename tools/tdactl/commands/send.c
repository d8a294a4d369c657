/* tdactl send: sends one CEC message, given in hex or by name, and can wait for its reply. */
#include "tdactl/commands/cec-shared.h"

#include "base/text.h"
#include "cec/protocol/compose.h"
#include "cec/protocol/describe.h"
#include "tdactl/events.h"
#include "tdactl/members.h"

/* The most words in a message's name, as in "Give System Audio Mode Status". */
#define NAME_WORDS_MAX 5

static bool looks_like_hex(const char *word)
{
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(word, NULL);

    return bytes || g_ascii_isdigit(word[0]) || strchr(word, ':');
}

static bool read_hex(Ctl *ctl, TdadCecMessage *message, GError **error)
{
    g_autofree char *text = ctl_join_arguments(ctl, 0);
    g_autoptr(GError) cause = NULL;
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(text, &cause);

    if (ctl_option(ctl, "to") || ctl_option(ctl, "from"))
        return ctl_fail_usage(error, "a message in hex has both addresses in its first byte; use "
                                     "--to and --from only with a message's name");
    if (!bytes || !tdad_cec_message_init(message, bytes->data, bytes->len, &cause))
        return ctl_fail_usage(error, "%s", cause->message);
    return true;
}

/* Parses a message's name, which may span several arguments. Sets *taken to their number. */
static const TdadCecOpcode *read_name(Ctl *ctl, unsigned *taken, GError **error)
{
    g_autoptr(GString) name = g_string_new(ctl_argument(ctl, 0));
    g_autoptr(GError) cause = NULL;
    const TdadCecOpcode *found = tdad_cec_opcode_parse(name->str, &cause);

    *taken = 1;
    for (unsigned i = 1; i < NAME_WORDS_MAX && ctl_argument(ctl, i); i++) {
        const TdadCecOpcode *longer =
            tdad_cec_opcode_parse(g_string_append(name, ctl_argument(ctl, i))->str, NULL);

        if (longer) {
            found = longer;
            *taken = i + 1;
        }
    }
    if (!found)
        ctl_fail_usage(error, "%s", cause->message);
    return found;
}

static bool choose_header(Ctl *ctl, const TdadCecOpcode *opcode, uint8_t from, uint8_t *header,
                          GError **error)
{
    const bool broadcast = opcode->addressing == TDAD_CEC_BROADCAST;
    uint8_t to = broadcast ? CEC_LOG_ADDR_BROADCAST : CEC_LOG_ADDR_TV;

    if ((ctl_option(ctl, "from") &&
         !ctl_cec_parse_device(ctl, ctl_option(ctl, "from"), &from, error)) ||
        (ctl_option(ctl, "to") && !ctl_cec_parse_device(ctl, ctl_option(ctl, "to"), &to, error)))
        return false;
    if (opcode->addressing != TDAD_CEC_EITHER && broadcast != (to == CEC_LOG_ADDR_BROADCAST))
        return ctl_fail_usage(error, "%s %s; devices would ignore it", opcode->name,
                              broadcast ? "must go to all devices" : "must go to one device");
    *header = (uint8_t)(from << 4 | to);
    return true;
}

static bool read_named(Ctl *ctl, TdadCecMessage *message, GError **error)
{
    unsigned taken = 0;
    const TdadCecOpcode *opcode = read_name(ctl, &taken, error);
    g_autoptr(GError) cause = NULL;
    uint16_t physical;
    uint8_t from;

    if (!opcode || !ctl_cec_get_own_addresses(ctl, &from, &physical, error))
        return false;
    if (!tdad_cec_compose(message, opcode, ctl_arguments(ctl) + taken, physical, &cause))
        return ctl_fail_usage(error, "%s", cause->message);
    return choose_header(ctl, opcode, from, &message->bytes[0], error);
}

static void put_message(Ctl *ctl, const char *key, const TdadCecMessage *message)
{
    g_autofree char *words = tdad_cec_describe(message);
    g_autofree char *hex = tdad_text_format_hex(message->bytes, message->length);

    ctl_put(ctl_result(ctl), key, ctl_message_to_json(message), "%s  [%s]", words, hex);
}

static bool transmit(Ctl *ctl, const TdadCecMessage *message, GError **error)
{
    return ctl_call_void(ctl, "Cec1.Transmit",
                         g_variant_new("(@ay)", tdad_cec_message_to_variant(message)), error);
}

/*
 * Sends a message that has no reply, and fails if Feature Abort arrives within `timeout`.
 * Cec1.Request is not used, because its Timeout could mean either that no refusal came or that the
 * message was not sent.
 */
static bool send_and_await_refusal(Ctl *ctl, const TdadCecMessage *message, int64_t timeout,
                                   GError **error)
{
    g_autoptr(GError) end = NULL;
    const TdadEvent *event;
    TdadCecMessage reply;

    if (!ctl_device(ctl, "Cec1", error) || !ctl_subscribe(ctl, error) ||
        !transmit(ctl, message, error))
        return false;

    const int64_t deadline = g_get_monotonic_time() + timeout;

    while ((event = ctl_next_event(ctl, deadline, &end))) {
        if (ctl_event_is(event, "Cec1.MessageReceived") && ctl_event_message(event, &reply) &&
            tdad_cec_has_opcode(&reply, CEC_MSG_FEATURE_ABORT) && !tdad_cec_message_fault(&reply) &&
            tdad_cec_initiator(&reply) == tdad_cec_destination(message) &&
            reply.bytes[2] == message->bytes[1]) {
            g_autofree char *words = tdad_cec_describe(&reply);

            return ctl_fail(error, TDAD_ERROR_FEATURE_ABORTED, "the message was refused: %s",
                            words);
        }
    }
    if (!g_error_matches(end, TDAD_ERROR, TDAD_ERROR_TIMEOUT)) {
        g_propagate_error(error, g_steal_pointer(&end));
        return false;
    }
    put_message(ctl, "sent", message);
    ctl_put(ctl_result(ctl), "reply", json_null(), "none, and no refusal");
    return true;
}

static bool request(Ctl *ctl, const TdadCecMessage *message, GError **error)
{
    const TdadCecOpcode *opcode = tdad_cec_opcode_find(message->bytes[1]);
    uint8_t expected = opcode ? opcode->reply : CEC_MSG_FEATURE_ABORT;
    int64_t timeout = TDAD_SEC;
    TdadCecMessage reply;

    if (message->length < 2)
        return ctl_fail_usage(error, "a poll has no reply; use 'tdactl poll'");
    if (!ctl_option_duration(ctl, "timeout", &timeout, error) ||
        (ctl_option(ctl, "reply") &&
         !ctl_cec_parse_opcode(ctl_option(ctl, "reply"), &expected, error)))
        return false;
    if (expected == CEC_MSG_FEATURE_ABORT)
        return send_and_await_refusal(ctl, message, timeout, error);

    const uint32_t msec = (uint32_t)CLAMP(timeout / TDAD_MSEC, 1, G_MAXUINT32);
    g_autoptr(GVariant) results = ctl_call(
        ctl, "Cec1.Request",
        g_variant_new("(@ayyu)", tdad_cec_message_to_variant(message), expected, msec), error);

    if (!results)
        return false;

    g_autoptr(GVariant) bytes = g_variant_get_child_value(results, 0);

    if (!tdad_cec_message_from_variant(&reply, bytes, error))
        return false;
    put_message(ctl, "sent", message);
    put_message(ctl, "reply", &reply);
    return true;
}

static bool run(Ctl *ctl, GError **error)
{
    TdadCecMessage message = {0};

    if (looks_like_hex(ctl_argument(ctl, 0)) ? !read_hex(ctl, &message, error)
                                             : !read_named(ctl, &message, error))
        return false;
    if (ctl_flag(ctl, "wait") || ctl_option(ctl, "reply") || ctl_option(ctl, "timeout"))
        return request(ctl, &message, error);
    if (!transmit(ctl, &message, error))
        return false;
    put_message(ctl, "sent", &message);
    return true;
}

static void complete(Ctl *ctl, unsigned index, GStrvBuilder *words)
{
    const TdadCecOpcode *opcode = index ? tdad_cec_opcode_parse(ctl_argument(ctl, 0), NULL) : NULL;

    if (index == 0)
        ctl_add_message_names(words);
    if (opcode && index <= TDAD_CEC_OPERANDS_MAX && opcode->operands[index - 1] &&
        opcode->operands[index - 1]->value_names)
        ctl_cec_add_words(words, opcode->operands[index - 1]->value_names);
}

const CtlCommand ctl_send_command = {
    .name = "send",
    .group = CTL_GROUP_CEC,
    .summary = "Send a CEC message, and optionally wait for its reply",
    .usage = "MESSAGE [OPERAND...]",
    .description = "MESSAGE is a whole frame in hex, header first (40:04, 40 04 or 0x40 0x04), or "
                   "the name of a message. A frame in hex is sent unchanged.\n"
                   "After a message's name, give its operands as 'tdactl monitor' shows them, in "
                   "order or as NAME=VALUE. If you leave out a required physical address, the "
                   "box's own is used.\n" CTL_DEVICE_HELP,
    .options = CTL_OPTIONS(
        {"to", "DEVICE", "The destination; by default the TV, or all for a broadcast",
         CTL_DEVICE_WORDS " all"},
        {"from", "DEVICE", "The sender; by default the box's primary address"},
        {"wait", NULL,
         "Wait for the reply; if the message has no reply, wait to see whether it is refused", NULL,
         'w'},
        {"reply", "MESSAGE", "Wait for this reply, given by name or as an opcode in hex"},
        {"timeout", "DURATION", "Wait this long for the reply; by default 1s"}),
    .complete = complete,
    .examples = CTL_EXAMPLES(
        {"tdactl send 40:04", "Send Image View On from address 4 to the TV"},
        {"tdactl send active-source 1.0.0.0", "Broadcast Active Source with the address 1.0.0.0"},
        {"tdactl send --to amp --wait give-osd-name", "Ask the amplifier for its name"}),
    .run = run,
};
