/* What the TV and the amplifier have in common: an address, and the answers that all devices owe.
 */
#pragma once

#include <linux/cec.h>

#include "sim/pin.h"
#include "sim/wire.h"

/* How often the room's devices repeat a frame that failed. */
#define SIM_DEVICE_RETRIES 2

typedef struct SimDevice SimDevice;

typedef enum {
    SIM_DIRECTED = 1,
    SIM_BROADCASTED = 2,
    SIM_EITHER = SIM_DIRECTED | SIM_BROADCASTED,
} SimAddressing;

/* A message that is shorter or otherwise addressed is ignored. Tables end with an empty entry. */
typedef struct {
    uint8_t opcode;
    uint8_t length; /* the least, with header and opcode */
    SimAddressing addressing;
    void (*handle)(SimDevice *device, const SimMessage *message); /* NULL to take it in silence */
} SimHandler;

typedef struct {
    uint8_t address;
    uint8_t type; /* CEC_OP_PRIM_DEVTYPE_* */
    const char *name;
    const SimHandler *handlers; /* tried before the common ones */

    /* Optional: sees each message first, and returns true to keep it from the handlers. */
    bool (*intercept)(SimDevice *device, const SimMessage *message);
} SimDeviceClass;

/* As Report Power Status gives it. */
typedef enum {
    SIM_POWER_ON,
    SIM_POWER_STANDBY,
} SimPower;

/* The first member of each device's own structure. */
struct SimDevice {
    const SimDeviceClass *class;
    SimWire *wire;
    SimNode *node;
    bool present;
    SimPower power; /* change it through sim_device_set_power() */
    SimPin *awake;  /* high while it is on, for models that follow its power */
    uint16_t physical_address;
    int32_t vendor;
    int32_t version;     /* CEC_OP_CEC_VERSION_* */
    int32_t reply_delay; /* in milliseconds */
    SimMessage name;     /* the operand of Set OSD Name */
    int32_t wake_time;   /* in milliseconds, during which it reports "standby to on" */
    int64_t awake_at;
    bool silent;
    SimFault ignore_wake;
    SimFault ignore_standby;
    SimFault refuse_standby;
    GQueue replies;
    TdadTimer *reply_timer;
};

/* Present, and in standby. */
void sim_device_init(SimDevice *device, const SimDeviceClass *class, SimWire *wire);
void sim_device_clear(SimDevice *device);

void sim_device_set_power(SimDevice *device, SimPower power);

/* Handlers for the messages that wake it and for Standby, which suffer its faults. */
void sim_device_obey_wake(SimDevice *device, const SimMessage *message);
void sim_device_obey_standby(SimDevice *device, const SimMessage *message);

/* The `set` and `get` of a setting for its name, in which %NN is any byte. */
bool sim_device_set_name(gpointer device, const char *value, GError **error);
char *sim_device_get_name(gpointer device);

/* The `changed` of the settings for `present` and `power`. */
void sim_device_presence_changed(gpointer device);
void sim_device_power_changed(gpointer device);

/* Sends an opcode and its operands, after the reply delay. */
#define SIM_SAY(device, to, ...)                                                                   \
    sim_device_say(device, to, (const uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))
void sim_device_say(SimDevice *device, uint8_t to, const uint8_t *body, size_t length);

/* The same to the sender of `message`, unless that has no address. */
#define SIM_REPLY(device, message, ...)                                                            \
    (sim_message_from(message) == CEC_LOG_ADDR_UNREGISTERED                                        \
         ? (void)0                                                                                 \
         : SIM_SAY(device, sim_message_from(message), __VA_ARGS__))

/* How many messages it has yet to send. */
unsigned sim_device_count_pending(const SimDevice *device);

/* The two operands that make up a physical address. */
#define SIM_WORD(word) (uint8_t)((word) >> 8), (uint8_t)(word)

/* Feature Abort with a CEC_OP_ABORT_* reason, where the message may be answered with one. */
void sim_device_abort(SimDevice *device, const SimMessage *message, uint8_t reason);

/* Obeys a user control code if it is one of the power keys. */
void sim_device_take_power_key(SimDevice *device, uint8_t code);
