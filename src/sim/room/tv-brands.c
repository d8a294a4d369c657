/* The vendor-specific behaviour of five brands of TV, as reported by users and by libCEC. */
#include <string.h>

#include "sim/room/tv-private.h"

static const int32_t vendors[] = {
    [SIM_BRAND_GENERIC] = 0x000c03, [SIM_BRAND_LG] = 0x00e091,
    [SIM_BRAND_SAMSUNG] = 0x0000f0, [SIM_BRAND_PANASONIC] = 0x008045,
    [SIM_BRAND_PHILIPS] = 0x00903e, [SIM_BRAND_TOSHIBA] = 0x000039,
};

/* Makes a message without its header byte, for the tables below. */
#define BODY(...)                                                                                  \
    {                                                                                              \
        sizeof((uint8_t[]){__VA_ARGS__}),                                                          \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

/*
 * The steps of the greeting (handshake) of each brand. When the TV receives a message that starts
 * with `received`, it sends `reply` to the initiator.
 */
static const struct {
    SimBrand brand;
    SimMessage received;
    SimMessage reply; /* empty for the step that completes the greeting */
} greetings[] = {
    {SIM_BRAND_LG, BODY(0x84), BODY(0x8c)},
    {SIM_BRAND_LG, BODY(0x87, 0x00, 0xe0, 0x91), BODY(0x89, 0x01)},
    {SIM_BRAND_LG, BODY(0x89, 0x02, 0x05), BODY(0x89, 0x04, 0x01)},
    {SIM_BRAND_LG, BODY(0x89, 0x05, 0x01)},
    {SIM_BRAND_SAMSUNG, BODY(0x82), BODY(0xa0, 0x00, 0x00, 0xf0, 0x23)},
    {SIM_BRAND_SAMSUNG, BODY(0xa0, 0x00, 0x00, 0xf0, 0x24, 0x00, 0x80)},
    {SIM_BRAND_PANASONIC, BODY(0x87, 0x00, 0x80, 0x45), BODY(0x89, 0x10, 0x01, 0x05)},
    {SIM_BRAND_PANASONIC,
     BODY(0x89, 0x10, 0x02, 0xff, 0xff, 0x00, 0x05, 0x05, 0x45, 0x55, 0x5c, 0x58, 0x32)},
};

static const struct {
    SimBrand brand;
    uint8_t code;
    SimMessage press;
    SimMessage release;
} keys[] = {
    {SIM_BRAND_SAMSUNG, CEC_OP_UI_CMD_BACK, BODY(0x8a, 0x91), BODY(0x8b)},
    {SIM_BRAND_SAMSUNG, 0x96, BODY(0x8a, 0x96), BODY(0x8b)},
    {SIM_BRAND_TOSHIBA, CEC_OP_UI_CMD_MEDIA_TOP_MENU, BODY(0xa0, 0x00, 0x00, 0x39, 0x44, 0x10),
     BODY(0xa0, 0x00, 0x00, 0x39, 0x45)},
    {SIM_BRAND_TOSHIBA, CEC_OP_UI_CMD_MEDIA_CONTEXT_SENSITIVE_MENU,
     BODY(0xa0, 0x00, 0x00, 0x39, 0x44, 0x11), BODY(0xa0, 0x00, 0x00, 0x39, 0x45)},
};

static void report_vendor(SimTv *tv)
{
    SIM_SAY(&tv->device, SIM_BROADCAST, CEC_MSG_DEVICE_VENDOR_ID,
            (uint8_t)(tv->device.vendor >> 16), SIM_WORD(tv->device.vendor));
}

void sim_tv_brand_changed(gpointer model)
{
    SimTv *tv = model;

    tv->device.vendor = vendors[tv->brand];
    tv->device.ignore_wake = tv->brand == SIM_BRAND_PHILIPS;
    tv->greetings_done = 0;
    if (tv->device.power == SIM_POWER_ON)
        report_vendor(tv);
}

void sim_tv_brand_follow_power(SimTv *tv)
{
    const bool on = tv->device.power == SIM_POWER_ON;

    if (on && tv->brand != SIM_BRAND_GENERIC)
        report_vendor(tv);
    if (tv->brand == SIM_BRAND_PANASONIC)
        SIM_SAY(&tv->device, SIM_BROADCAST, 0xa0, 0x00, 0x80, 0x45, 0x20, !on);
    if (tv->brand == SIM_BRAND_PHILIPS && !on && !tv->device.ignore_wake)
        tv->device.ignore_wake = 1;
}

bool sim_tv_brand_intercept(SimDevice *device, const SimMessage *message)
{
    SimTv *tv = (SimTv *)device;
    const uint8_t from = sim_message_from(message);

    for (size_t i = 0; i < G_N_ELEMENTS(greetings) && from != SIM_BROADCAST; i++) {
        const SimMessage *received = &greetings[i].received, *reply = &greetings[i].reply;

        if (greetings[i].brand != tv->brand || message->length <= received->length ||
            memcmp(message->bytes + 1, received->bytes, received->length) != 0)
            continue;
        if (reply->length)
            sim_device_say(device, from, reply->bytes, reply->length);
        else
            tv->greetings_done |= (uint16_t)(1u << from);
        /* A broadcast is also passed on to the normal handlers. */
        return sim_message_to(message) != SIM_BROADCAST;
    }
    return false;
}

bool sim_tv_brand_forwards(const SimTv *tv, uint8_t target, uint8_t code)
{
    /*
     * User reports do not say which keys a Panasonic TV does not forward, so the simulator uses the
     * colour keys as an example.
     */
    const bool coloured = code >= CEC_OP_UI_CMD_F1_BLUE && code <= CEC_OP_UI_CMD_F4_YELLOW;

    return (tv->greetings_done & 1u << target) ||
           (tv->brand != SIM_BRAND_LG && (tv->brand != SIM_BRAND_PANASONIC || !coloured));
}

bool sim_tv_brand_send_key(SimTv *tv, bool pressed)
{
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        const SimMessage *body = pressed ? &keys[i].press : &keys[i].release;

        if (keys[i].brand == tv->brand && keys[i].code == tv->key) {
            sim_device_say(&tv->device, tv->key_target, body->bytes, body->length);
            return true;
        }
    }
    return false;
}
