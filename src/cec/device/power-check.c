/* Repeats Give Device Power Status until a device reports the status that it was told to take. */
#include "cec/device/power-check.h"

#define CHECK_INTERVAL TDAD_SEC

/* TVs may report their old status for several seconds while they start. */
#define CHECKS_MAX 10

typedef struct {
    uint8_t checks; /* how many questions may still be sent; 0 if the device is not being checked */
    uint8_t wanted; /* CEC_OP_POWER_STATUS_* */
} Check;

struct TdadCecPowerCheck {
    TdadCecDevice *device;
    TdadTimer *timer;
    Check checks[CEC_LOG_ADDR_BROADCAST];
};

static uint8_t get_power(TdadCecPowerCheck *self, uint8_t address)
{
    return tdad_cec_facts_get_last_power(tdad_cec_device_get_facts(self->device), address);
}

/*
 * True if the device need not be asked again. It is always asked once, because the cached power
 * status may be older than the command.
 */
static bool is_over(TdadCecPowerCheck *self, uint8_t address)
{
    const Check *check = &self->checks[address];
    const TdadCecNeighbour *entry =
        tdad_cec_neighbours_get(tdad_cec_device_get_neighbours(self->device), address);

    return check->checks == 0 || tdad_cec_device_owns(self->device, address) ||
           (check->checks < CHECKS_MAX &&
            (!entry->present || get_power(self, address) == check->wanted));
}

static void ask(gpointer data)
{
    TdadCecPowerCheck *self = data;
    TdadCecBus *bus = tdad_cec_addresses_get_bus(tdad_cec_device_get_addresses(self->device));
    const uint8_t own = tdad_cec_device_get_source_address(self->device);

    for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++) {
        Check *check = &self->checks[address];

        if (is_over(self, address)) {
            check->checks = 0;
            continue;
        }
        check->checks--;
        if (own != CEC_LOG_ADDR_UNREGISTERED)
            tdad_cec_bus_transmit_async(
                bus, NULL, TDAD_CEC_NORMAL,
                &TDAD_CEC_MESSAGE(own, address, CEC_MSG_GIVE_DEVICE_POWER_STATUS), NULL, NULL);
        tdad_timer_start(self->timer, CHECK_INTERVAL);
    }
}

static void begin(TdadCecPowerCheck *self, uint8_t address, uint8_t wanted)
{
    self->checks[address] = (Check){CHECKS_MAX, wanted};
    if (!tdad_timer_is_running(self->timer))
        tdad_timer_start(self->timer, CHECK_INTERVAL);
}

static void follow_key(TdadCecPowerCheck *self, uint8_t address, uint8_t key)
{
    if (key == CEC_OP_UI_CMD_POWER_ON_FUNCTION)
        begin(self, address, CEC_OP_POWER_STATUS_ON);
    else if (key == CEC_OP_UI_CMD_POWER_OFF_FUNCTION)
        begin(self, address, CEC_OP_POWER_STATUS_STANDBY);
    else if (key == CEC_OP_UI_CMD_POWER || key == CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION)
        begin(self, address,
              get_power(self, address) == CEC_OP_POWER_STATUS_ON ? CEC_OP_POWER_STATUS_STANDBY
                                                                 : CEC_OP_POWER_STATUS_ON);
}

void tdad_cec_power_check_follow(TdadCecPowerCheck *self, const TdadCecMessage *message)
{
    TdadCecNeighbours *neighbours = tdad_cec_device_get_neighbours(self->device);
    const uint8_t to = tdad_cec_destination(message);

    if (tdad_cec_has_opcode(message, CEC_MSG_STANDBY)) {
        for (uint8_t address = 0; address < CEC_LOG_ADDR_BROADCAST; address++)
            if (address == to || (to == CEC_LOG_ADDR_BROADCAST &&
                                  (address == CEC_LOG_ADDR_TV ||
                                   tdad_cec_neighbours_get(neighbours, address)->present)))
                begin(self, address, CEC_OP_POWER_STATUS_STANDBY);
    } else if (to == CEC_LOG_ADDR_BROADCAST) {
        return;
    } else if (tdad_cec_has_opcode(message, CEC_MSG_IMAGE_VIEW_ON) ||
               tdad_cec_has_opcode(message, CEC_MSG_TEXT_VIEW_ON)) {
        begin(self, to, CEC_OP_POWER_STATUS_ON);
    } else if (tdad_cec_has_opcode(message, CEC_MSG_USER_CONTROL_PRESSED) && message->length > 2) {
        follow_key(self, to, message->bytes[2]);
    }
}

TdadCecPowerCheck *tdad_cec_power_check_new(TdadCecDevice *device)
{
    TdadCecPowerCheck *self = g_new0(TdadCecPowerCheck, 1);
    TdadCecBus *bus = tdad_cec_addresses_get_bus(tdad_cec_device_get_addresses(device));

    self->device = device;
    self->timer = tdad_timer_new(tdad_cec_bus_get_context(bus)->clock, ask, self);
    return self;
}

void tdad_cec_power_check_free(TdadCecPowerCheck *self)
{
    tdad_timer_free(self->timer);
    g_free(self);
}
