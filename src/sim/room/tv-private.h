/* The state of the simulated TV, shared by the files that implement it. */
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
    SIM_KEYS_DOUBLED,    /* every tap is sent twice */
    /* Play and Stop are sent as deck messages, and releases as Vendor Remote Button Up. */
    SIM_KEYS_DECK,
} SimKeyStyle;

typedef enum {
    SIM_POWER_KEYS_ALL,
    SIM_POWER_KEYS_TOGGLE, /* only the plain power key, 40h, as before CEC 1.3a */
    SIM_POWER_KEYS_NONE,
} SimPowerKeys;

struct SimTv {
    SimDevice device;
    uint16_t input;
    uint16_t announced_input;
    /* The last reported physical address of each logical address. */
    uint16_t addresses[SIM_BROADCAST];
    /* The logical address that sent Active Source for this input, or 15. */
    uint8_t source;
    char *osd_string;
    int32_t last_key;
    int32_t wakes;

    SimBrand brand;
    /* A bit for each logical address that has completed the brand's vendor-specific handshake. */
    uint16_t greetings_done;

    char language[4];

    SimFault refuse_wake;
    int32_t obeys_after_refusal; /* in milliseconds; 0 if a refusal is final */
    TdadTimer *obey_timer;
    SimPower refused_power; /* the power status that the TV was asked for and refused */
    SimPowerKeys power_keys;
    SimFault ignore_power_query;
    SimFault refuse_power_query;
    bool silent_in_standby;
    bool greets;
    bool ignore_inactive_source;
    bool needs_menu;
    bool menu_active; /* the device on the current input has reported an active menu */
    SimFault refuse_keys;
    bool routes_after_standby;
    bool wakes_with_source;
    bool toggles_source;
    bool touchy;
    bool keys_stopped; /* the TV has stopped forwarding keys; see the tv.touchy setting */
    TdadTimer *routing_timer;

    SimKeyStyle key_style;
    TdadTimer *key_timer; /* runs while a key of the remote is held */
    uint8_t key;
    uint8_t key_target;
    int64_t release_time;
};

/* tv-remote.c: the callback of `key_timer`, which repeats or releases the held key. */
void sim_tv_remote_continue(gpointer tv);

/* tv-brands.c */
void sim_tv_brand_changed(gpointer model);
void sim_tv_brand_follow_power(SimTv *tv);
bool sim_tv_brand_intercept(SimDevice *device, const SimMessage *message);
bool sim_tv_brand_forwards(const SimTv *tv, uint8_t target, uint8_t code);

/*
 * Sends the press or release of `key` as a vendor message and returns true, if the brand does that
 * for this key.
 */
bool sim_tv_brand_send_key(SimTv *tv, bool pressed);
