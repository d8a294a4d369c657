/* What the files that make up the CEC device share. */
#pragma once

#include "cec/device/cec-device.h"
#include "cec/device/remote.h"
#include "cec/device/routing.h"
#include "cec/line/key-watch.h"

/* A message that the device is to act on: well-formed, not claimed, and for it or for all. */
typedef struct {
    const TdadCecMessage *message;
    const uint8_t *operands;
    uint8_t from;
    uint8_t own; /* the address that was meant; the main one for a broadcast */
    int64_t usec;
} TdadCecIncoming;

/* Tables end with an entry that has no function. */
typedef struct {
    uint8_t opcode;
    void (*handle)(TdadCecDevice *self, const TdadCecIncoming *in);
} TdadCecHandler;

/* Instants are 0 where nothing has happened yet. */
typedef struct {
    bool announcing;         /* an Active Source waits for the line */
    bool asking_tv;          /* an Active Source waits for the TV's power status */
    uint8_t asker;           /* who gave the cause for an answer that waits */
    TdadTimer *change_timer; /* runs between a change of route and the answer to it */
    int64_t chosen_at;       /* when another device last routed the TV to the box */

    /* By tdad_clock_since_boot(). */
    int64_t announced_at;   /* when Active Source last went out */
    int64_t wanted_until;   /* a client has asked for the input, which has yet to be taken */
    int64_t sleeping_until; /* the TV is obeying our Standby */
    int64_t parting_until;  /* it has said that it turns off; only Set Stream Path counts */
} TdadCecRouting;

struct _TdadCecDevice {
    GObject parent;
    TdadContext context;
    TdadCecDeviceConfig config;
    TdadCecStatus status;
    TdadCecRouting routing;
    bool closed;

    TdadCecBus *bus;
    TdadCecAddresses *addresses;
    TdadCecClaims *claims;
    TdadCecNeighbours *neighbours;
    TdadCecScan *scan;
    TdadCecRemote *remote;
    TdadCecKeyWatch *key_watch;

    /* Bit N stands for logical address N. */
    uint16_t expected[UINT8_MAX + 1]; /* by opcode: who has been asked for that message */
    uint16_t deck_followers;
    uint16_t logical_conflicts; /* those logged since the last announcement */
    uint16_t physical_conflicts;

    uint8_t deck_address; /* ours, at which the followers asked */
    TdadPeer *deck_reporter;
    uint32_t reported_vendor;
    uint32_t tv_vendor; /* the last that was known */
    uint8_t tv_power;
};

extern const TdadCecHandler tdad_cec_identity_handlers[], tdad_cec_routing_handlers[],
    tdad_cec_control_handlers[];

/* Announces a new status in `cause`'s turn, replacing a waiting announcement of the old one. */
void tdad_cec_device_announce(TdadCecDevice *self, TdadPeer *cause, const TdadCecMessage *message);

#define TDAD_CEC_SEND(self, ...) tdad_cec_device_send(self, &TDAD_CEC_MESSAGE(__VA_ARGS__))

/* Says nothing to address 15, which as a destination would be everyone. */
#define TDAD_CEC_REPLY(self, in, ...)                                                              \
    ((in)->from == CEC_LOG_ADDR_UNREGISTERED                                                       \
         ? (void)0                                                                                 \
         : TDAD_CEC_SEND(self, (in)->own, (in)->from, __VA_ARGS__))

/* Feature Abort with a CEC_OP_ABORT_*, where CEC allows one. */
void tdad_cec_device_refuse(TdadCecDevice *self, const TdadCecIncoming *in, uint8_t reason);
void tdad_cec_device_notify(TdadCecDevice *self);

static inline int64_t tdad_cec_device_now(TdadCecDevice *self)
{
    return tdad_clock_now(self->context.clock);
}

/* identity.c */
void tdad_cec_identity_announce(TdadCecDevice *self);
void tdad_cec_identity_check_vendor(TdadCecDevice *self);
void tdad_cec_identity_set_power(TdadCecDevice *self, TdadPeer *cause, uint8_t power);

/* routing.c. It sees every message of others, and every one of the box's that was acknowledged. */
void tdad_cec_routing_observe(TdadCecDevice *self, const TdadCecMessage *message);
void tdad_cec_routing_sent(TdadCecDevice *self, const TdadCecMessage *message);
void tdad_cec_routing_announced(TdadCecDevice *self);
void tdad_cec_routing_settle(gpointer device);
void tdad_cec_routing_tv_off(TdadCecDevice *self);
void tdad_cec_routing_follow_tv(TdadCecDevice *self);
void tdad_cec_routing_request_power(TdadCecDevice *self, bool on, uint8_t from);

/* controls.c. Whether one of the daemon's addresses has Deck Control. */
bool tdad_cec_controls_has_deck(TdadCecDevice *self, uint8_t own);

/* vendors.c. Whether a quirk of the TV has dealt with the message. */
bool tdad_cec_vendors_handle(TdadCecDevice *self, const TdadCecIncoming *in);
