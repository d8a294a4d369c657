/*
 * The simulated chip's CEC interface: sends the message of each CECData.req on the wire, and puts
 * received messages into the mailbox.
 */
#include "sim/chip/chip-private.h"

#include <string.h>

/* The result code of CECData.cnf for each outcome (Table 17). */
static const uint8_t result_codes[] = {
    [SIM_WIRE_OK] = RESULT_SUCCESS, [SIM_WIRE_CANCELLED] = RESULT_OFF,
    [SIM_WIRE_LINE_BUSY] = 0x82,    [SIM_WIRE_ARBITRATION_LOST] = 0x83,
    [SIM_WIRE_BIT_TIMING] = 0x84,   [SIM_WIRE_NACK] = 0x85,
    [SIM_WIRE_DATA_NACK] = 0x86,
};

static SimAnswer answer(gpointer owner, const SimMessage *message)
{
    SimChip *chip = owner;
    const unsigned addresses =
        1U << SIM_BROADCAST | chip->registers.ackh << 8 | chip->registers.ackl;

    if (!sim_chip_runs(chip, CCR_CEC) || !(addresses & 1U << sim_message_to(message)))
        return SIM_ANSWER_IGNORE;
    if (chip->in_standby)
        return chip->readings.standby_acknowledges || sim_message_to(message) == SIM_BROADCAST
                   ? SIM_ANSWER_ACCEPT
                   : SIM_ANSWER_IGNORE;
    if (sim_mailbox_is_full(chip->mailbox) && !chip->readings.overrun_acknowledged) {
        sim_chip_raise_error(chip, CER_OVERRUN);
        return SIM_ANSWER_REFUSE;
    }
    return SIM_ANSWER_ACCEPT;
}

static void receive(gpointer owner, const SimMessage *message)
{
    SimChip *chip = owner;
    SimFrame indication = {{FRAME_DATA + message->length, CEC_IND}};
    SimTrigger trigger = TRIGGER_NONE;

    if (chip->supply != SUPPLY_MAINS)
        return;
    memcpy(indication.bytes + FRAME_DATA, message->bytes, message->length);
    if (chip->standby && message->length > 1)
        trigger = sim_standby_match_opcode(chip->standby, message->bytes[1]);
    sim_standby_pass_event(chip, &indication, trigger);
}

SimNode *sim_cec_node_new(SimChip *chip)
{
    static const SimNodeClass class = {answer, receive};

    return sim_node_new(chip->wire, &class, chip);
}

static void on_sent(gpointer data, const SimMessage *message, SimWireResult result)
{
    SimChip *chip = data;

    if (chip->reset_wanted) {
        sim_chip_reset(chip);
        return;
    }
    if (result == SIM_WIRE_OK && sim_message_to(message) == SIM_BROADCAST &&
        chip->readings.own_broadcasts)
        receive(chip, message);
    sim_mailbox_confirm(chip->mailbox, SIM_FRAME(CEC_CNF, result_codes[result]));
}

void sim_cec_request(SimChip *chip, const SimFrame *request)
{
    SimMessage message = {.length = request->bytes[FRAME_COUNT] - FRAME_DATA};

    if (message.length < 1 || message.length > SIM_MESSAGE_MAX) {
        SIM_VIOLATION(chip, "CECData.req with a message of %u bytes", message.length);
        sim_mailbox_confirm(chip->mailbox, SIM_FRAME(CEC_CNF, RESULT_BAD_REQUEST));
    } else if (!sim_chip_runs(chip, CCR_CEC)) {
        sim_mailbox_confirm(chip->mailbox, SIM_FRAME(CEC_CNF, RESULT_OFF));
    } else {
        memcpy(message.bytes, request->bytes + FRAME_DATA, message.length);
        sim_node_send(chip->node, &message, MIN(chip->registers.cconr & CCONR_RETRY, MOST_RETRIES),
                      on_sent, chip);
    }
}
