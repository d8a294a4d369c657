/*
 * What the simulated TV and amplifier have in common: a logical address, a power status, and the
 * replies that CEC requires of every device.
 */
#pragma once

#include <linux/cec.h>

#include "sim/pin.h"
#include "sim/wire.h"

/* How many times a simulated device retries a frame that failed. */
#define SIM_DEVICE_RETRIES 2

typedef struct SimDevice SimDevice;

typedef enum {
    SIM_DIRECTED = 1,
    SIM_BROADCASTED = 2,
    SIM_EITHER = SIM_DIRECTED | SIM_BROADCASTED,
} SimAddressing;

/*
 * The handler for one opcode. A message that is shorter than `length`, or is not addressed as
 * `addressing` allows, is ignored. A table of handlers ends with an empty entry.
 */
typedef struct {
    uint8_t opcode;
    uint8_t length; /* the minimum length, including header and opcode */
    SimAddressing addressing;
    /* NULL accepts the message and does nothing. */
    void (*handle)(SimDevice *device, const SimMessage *message);
} SimHandler;

typedef struct {
    uint8_t address;
    uint8_t type; /* CEC_OP_PRIM_DEVTYPE_* */
    const char *name;
    const SimHandler *handlers; /* tried before the handlers that all devices share */

    /* Optional: sees each message first, and returns true to keep it from the handlers. */
    bool (*intercept)(SimDevice *device, const SimMessage *message);
} SimDeviceClass;

/* The values are those of Report Power Status. */
typedef enum {
    SIM_POWER_ON,
    SIM_POWER_STANDBY,
} SimPower;

/* This is the first member of the TV's and the amplifier's structures. */
struct SimDevice {
    const SimDeviceClass *class;
    SimWire *wire;
    SimNode *node;
    bool present;
    SimPower power; /* change it through sim_device_set_power() */
    SimPin *awake;  /* high while the device is on; other models watch this pin */
    uint16_t physical_address;
    int32_t vendor;
    int32_t version;     /* CEC_OP_CEC_VERSION_* */
    int32_t reply_delay; /* in milliseconds */
    SimMessage name;     /* the operand of Set OSD Name */
    int32_t wake_time;   /* for how many milliseconds after waking it reports "standby to on" */
    int64_t awake_at;
    bool silent;
    SimFault ignore_wake;
    SimFault ignore_standby;
    SimFault refuse_standby;
    GQueue replies;
    TdadTimer *reply_timer;
};

/* Initialises a device, which starts out present and in standby. */
void sim_device_init(SimDevice *device, const SimDeviceClass *class, SimWire *wire);
void sim_device_clear(SimDevice *device);

void sim_device_set_power(SimDevice *device, SimPower power);

/*
 * Handlers for the messages that wake a device, and for Standby. They apply the device's
 * ignore_wake, ignore_standby and refuse_standby faults.
 */
void sim_device_obey_wake(SimDevice *device, const SimMessage *message);
void sim_device_obey_standby(SimDevice *device, const SimMessage *message);

/* The `set` and `get` functions for a device's OSD name setting, in which %NN is a byte in hex. */
bool sim_device_set_name(gpointer device, const char *value, GError **error);
char *sim_device_get_name(gpointer device);

/* The `changed` functions for the settings of the `present` and `power` fields. */
void sim_device_presence_changed(gpointer device);
void sim_device_power_changed(gpointer device);

/* Sends an opcode and its operands, after the reply delay. */
#define SIM_SAY(device, to, ...)                                                                   \
    sim_device_say(device, to, (const uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))
void sim_device_say(SimDevice *device, uint8_t to, const uint8_t *body, size_t length);

/* Like SIM_SAY(), to the initiator of `message`. Nothing is sent if that is unregistered. */
#define SIM_REPLY(device, message, ...)                                                            \
    (sim_message_from(message) == CEC_LOG_ADDR_UNREGISTERED                                        \
         ? (void)0                                                                                 \
         : SIM_SAY(device, sim_message_from(message), __VA_ARGS__))

/* Returns how many messages the device has yet to send. */
unsigned sim_device_count_pending(const SimDevice *device);

/* Expands to the two bytes of a 16-bit operand, such as a physical address. */
#define SIM_WORD(word) (uint8_t)((word) >> 8), (uint8_t)(word)

/* Replies with Feature Abort and a CEC_OP_ABORT_* reason, if CEC allows that for this message. */
void sim_device_abort(SimDevice *device, const SimMessage *message, uint8_t reason);

/* Changes the power status if `code` is the user control code of a power key. */
void sim_device_take_power_key(SimDevice *device, uint8_t code);
