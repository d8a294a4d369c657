/* Encodes and decodes the packets of the Pulse-Eight adapter's serial protocol. It does no I/O. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
    P8_PING = 0x01,
    P8_FRAME_START = 0x05,
    P8_FRAME_DATA = 0x06,
    P8_COMMAND_ACCEPTED = 0x08,
    P8_COMMAND_REJECTED = 0x09,
    P8_SET_ACK_MASK = 0x0a,
    P8_TRANSMIT = 0x0b,
    P8_TRANSMIT_EOM = 0x0c,
    P8_TRANSMIT_IDLETIME = 0x0d,
    P8_TRANSMIT_ACK_POLARITY = 0x0e,
    P8_TRANSMIT_LINE_TIMEOUT = 0x0f,
    P8_TRANSMIT_SUCCEEDED = 0x10,
    P8_TRANSMIT_FAILED_ACK = 0x12,
    P8_TRANSMIT_FAILED_TIMEOUT_LINE = 0x14,
    P8_FIRMWARE_VERSION = 0x15,
    P8_GET_BUILDDATE = 0x17,
    P8_SET_CONTROLLED = 0x18,
    P8_GET_AUTO_ENABLED = 0x19,
    P8_SET_AUTO_ENABLED = 0x1a,
    P8_GET_DEFAULT_LOGICAL_ADDRESS = 0x1b,
    P8_SET_DEFAULT_LOGICAL_ADDRESS = 0x1c,
    P8_GET_LOGICAL_ADDRESS_MASK = 0x1d,
    P8_SET_LOGICAL_ADDRESS_MASK = 0x1e,
    P8_GET_PHYSICAL_ADDRESS = 0x1f,
    P8_SET_PHYSICAL_ADDRESS = 0x20,
    P8_GET_DEVICE_TYPE = 0x21,
    P8_SET_DEVICE_TYPE = 0x22,
    P8_GET_HDMI_VERSION = 0x23,
    P8_SET_HDMI_VERSION = 0x24,
    P8_GET_OSD_NAME = 0x25,
    P8_SET_OSD_NAME = 0x26,
    P8_WRITE_EEPROM = 0x27,
    P8_GET_ADAPTER_TYPE = 0x28,
    P8_SET_ACTIVE_SOURCE = 0x29,
    P8_GET_AUTO_POWER_ON = 0x2a,
    P8_SET_AUTO_POWER_ON = 0x2b,

    /* These two are flags that are added to P8_FRAME_START and P8_FRAME_DATA. */
    P8_FRAME_ACK = 0x40,
    P8_FRAME_EOM = 0x80,
} P8Code;

/*
 * The decoder cuts packets to this length. It is longer than any valid command, so a packet that
 * was cut is still rejected as too long.
 */
#define P8_PACKET_MAX 24

typedef struct {
    uint8_t length;
    uint8_t bytes[P8_PACKET_MAX]; /* the code, then its parameters */
} P8Packet;

#define P8_PACKET(...)                                                                             \
    ((P8Packet){.length = sizeof((const uint8_t[]){__VA_ARGS__}), .bytes = {__VA_ARGS__}})

/* The decoder's state between bytes. Initialise it to zero. */
typedef struct {
    P8Packet packet;
    bool inside;
    bool escaped;
} P8Decoder;

/*
 * Feeds one byte to the decoder. Returns the packet that it completes, which is valid until the
 * next call, or NULL. Bytes outside a packet are ignored.
 */
const P8Packet *p8_packet_decode(P8Decoder *decoder, uint8_t byte);

/* Appends `packet` to `output`, escaped and between its start and end markers. */
void p8_packet_encode(const P8Packet *packet, GByteArray *output);
