/* Implements the adapter's commands, as far as libCEC and Linux's pulse8-cec driver use them. */
#include "firmware.h"

enum {
    /*
     * The firmware version to report. With this version, libCEC suggests no firmware upgrade, and
     * expects each COMMAND_ACCEPTED to repeat the command's code.
     */
    VERSION = 12,
    EXTERNAL_ADAPTER = 1,
    NAME_MAX_LENGTH = 14,
    /*
     * The physical address reported while the box has none, because Linux claims no logical address
     * without one. The relay replaces it with the real one in messages.
     */
    PLACEHOLDER_PHYSICAL = 0x1000,
};

/*
 * The fixed answers to queries. A real adapter stores settings in its EEPROM for its autonomous
 * mode. The daemon does that job here, so new settings are accepted but not stored. With its
 * persistent_config option, Linux adopts the physical address of an adapter that is "auto enabled".
 * The empty address mask keeps Linux from also claiming a logical address by itself.
 */
static const P8Packet values[] = {
    {3, {P8_FIRMWARE_VERSION, 0, VERSION}},
    {5, {P8_GET_BUILDDATE, 0x65, 0x92, 0x00, 0x80}}, /* the start of 2024, as Unix time */
    {2, {P8_GET_ADAPTER_TYPE, EXTERNAL_ADAPTER}},
    {2, {P8_GET_AUTO_ENABLED, true}},
    {2, {P8_GET_AUTO_POWER_ON, false}},
    {2, {P8_GET_DEFAULT_LOGICAL_ADDRESS, CEC_LOG_ADDR_PLAYBACK_1}},
    {3, {P8_GET_LOGICAL_ADDRESS_MASK, 0, 0}},
    {2, {P8_GET_DEVICE_TYPE, CEC_OP_PRIM_DEVTYPE_PLAYBACK}},
    {2, {P8_GET_HDMI_VERSION, CEC_OP_CEC_VERSION_1_4}},
    {5, {P8_GET_OSD_NAME, 't', 'd', 'a', 'd'}},
};

/* The commands that are answered with COMMAND_ACCEPTED, and how many parameters each takes. */
static const struct {
    uint8_t code;
    uint8_t min;
    uint8_t max;
} actions[] = {
    {P8_PING, 0, 0},
    {P8_SET_ACK_MASK, 2, 2},
    {P8_TRANSMIT, 1, 1},
    {P8_TRANSMIT_EOM, 1, 1},
    {P8_TRANSMIT_IDLETIME, 1, 1},
    {P8_TRANSMIT_ACK_POLARITY, 1, 1},
    {P8_TRANSMIT_LINE_TIMEOUT, 1, 1},
    {P8_SET_CONTROLLED, 1, 1},
    {P8_SET_AUTO_ENABLED, 1, 1},
    {P8_SET_DEFAULT_LOGICAL_ADDRESS, 1, 1},
    {P8_SET_LOGICAL_ADDRESS_MASK, 2, 2},
    {P8_SET_PHYSICAL_ADDRESS, 2, 2},
    {P8_SET_DEVICE_TYPE, 1, 1},
    {P8_SET_HDMI_VERSION, 1, 1},
    {P8_SET_OSD_NAME, 0, NAME_MAX_LENGTH},
    {P8_WRITE_EEPROM, 0, 0},
    {P8_SET_ACTIVE_SOURCE, 1, 1},
    {P8_SET_AUTO_POWER_ON, 1, 1},
};

static bool is_action(const P8Packet *command)
{
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
        if (actions[i].code == command->bytes[0])
            return command->length > actions[i].min && command->length <= actions[i].max + 1;
    return false;
}

static bool add_message_byte(P8Firmware *firmware, uint8_t byte, bool last, P8Request *request)
{
    TdadCecMessage *message = &firmware->outgoing;
    const bool fits = !firmware->corrupt && message->length < CEC_MAX_MSG_SIZE;

    if (fits)
        message->bytes[message->length++] = byte;
    if (fits && last) {
        *request = (P8Request){.kind = P8_REQUEST_TRANSMIT, .message = *message};
        *firmware = (P8Firmware){0};
    }
    return fits;
}

static bool act(P8Firmware *firmware, const P8Packet *command, P8Request *request)
{
    const uint8_t code = command->bytes[0];

    if (code == P8_TRANSMIT || code == P8_TRANSMIT_EOM)
        return add_message_byte(firmware, command->bytes[1], code == P8_TRANSMIT_EOM, request);
    /* This command precedes every message, so discard any unfinished one. */
    if (code == P8_TRANSMIT_ACK_POLARITY)
        *firmware = (P8Firmware){0};
    if (code == P8_SET_ACK_MASK)
        *request =
            (P8Request){.kind = P8_REQUEST_ACKNOWLEDGE,
                        .addresses = (uint16_t)((command->bytes[1] << 8 | command->bytes[2]) &
                                                ~CEC_LOG_ADDR_MASK_UNREGISTERED)};
    return true;
}

P8Packet p8_firmware_handle(P8Firmware *firmware, const P8Packet *command, uint16_t physical,
                            P8Request *request)
{
    const uint8_t code = command->bytes[0];
    const uint16_t shown = physical == CEC_PHYS_ADDR_INVALID ? PLACEHOLDER_PHYSICAL : physical;

    *request = (P8Request){P8_REQUEST_NONE};
    if (code == P8_GET_PHYSICAL_ADDRESS)
        return P8_PACKET(code, (uint8_t)(shown >> 8), (uint8_t)shown);
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
        if (values[i].bytes[0] == code)
            return values[i];
    if (is_action(command) && act(firmware, command, request))
        return P8_PACKET(P8_COMMAND_ACCEPTED, code);
    /* A message with a rejected byte must not be sent. */
    if (code == P8_TRANSMIT || code == P8_TRANSMIT_EOM)
        *firmware = (P8Firmware){.corrupt = code == P8_TRANSMIT};
    return P8_PACKET(P8_COMMAND_REJECTED, code);
}

void p8_firmware_encode_message(const TdadCecMessage *message, GByteArray *output)
{
    for (size_t i = 0; i < message->length; i++) {
        const uint8_t code = (uint8_t)((i == 0 ? P8_FRAME_START : P8_FRAME_DATA) |
                                       (i + 1 == message->length ? P8_FRAME_EOM : 0) |
                                       (tdad_cec_is_broadcast(message) ? 0 : P8_FRAME_ACK));

        p8_packet_encode(&P8_PACKET(code, message->bytes[i]), output);
    }
}
