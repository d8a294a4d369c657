/* What the files that make up the simulated TV share. */
#pragma once

#include "sim/room/tv.h"

typedef enum {
    SIM_BRAND_GENERIC,
    SIM_BRAND_LG,
    SIM_BRAND_SAMSUNG,
    SIM_BRAND_PANASONIC,
    SIM_BRAND_PHILIPS,
    SIM_BRAND_TOSHIBA,
} SimBrand;

typedef enum {
    SIM_KEYS_NORMAL,
    SIM_KEYS_UNREPEATED, /* a held key is one press and, at its end, one release */
    SIM_KEYS_DOUBLED,    /* every tap comes twice */
    SIM_KEYS_DECK,       /* Play and Stop as deck messages, and releases as a vendor's */
} SimKeyStyle;

struct SimTv {
    SimDevice device;
    uint16_t input;
    uint16_t announced_input;
    uint16_t addresses[SIM_BROADCAST]; /* the physical address of each logical one, as heard */
    uint8_t source;                    /* who has said Active Source on this input, or 15 */
    char *osd_string;
    int32_t last_key;
    int32_t wakes;

    SimBrand brand;
    uint16_t friends; /* a bit for each address that has completed the brand's greeting */

    SimFault refuse_keys;
    bool routes_after_standby;
    bool wakes_with_source;
    bool toggles_source;
    bool touchy;
    bool sulking; /* it has had what a touchy TV takes badly */
    TdadTimer *routing_timer;

    SimKeyStyle key_style;
    TdadTimer *key_timer; /* runs while a key of the remote is held */
    uint8_t key;
    uint8_t key_target;
    int64_t release_time;
};

/* tv-remote.c. The callback of `key_timer`. */
void sim_tv_remote_continue(gpointer tv);

/* tv-brands.c */
void sim_tv_brand_changed(gpointer model);
void sim_tv_brand_follow_power(SimTv *tv);
bool sim_tv_brand_intercept(SimDevice *device, const SimMessage *message);
bool sim_tv_brand_forwards(const SimTv *tv, uint8_t target, uint8_t code);

/* Sends the press or release of `key` if the brand has its own way to, and says whether it has. */
bool sim_tv_brand_send_key(SimTv *tv, bool pressed);
