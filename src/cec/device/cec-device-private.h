/* The state and internal functions shared by the files that implement TdadCecDevice. */
#pragma once

#include "cec/device/cec-device.h"
#include "cec/device/remote.h"
#include "cec/device/routing.h"
#include "cec/device/tv-watch.h"
#include "cec/line/key-watch.h"

/* A well-formed message that is addressed to the daemon or is a broadcast. */
typedef struct {
    const TdadCecMessage *message;
    const uint8_t *operands;
    uint8_t from;
    uint8_t own; /* the daemon's address that it was sent to; the primary one for a broadcast */
    int64_t usec;
} TdadCecIncoming;

/* The handler of one opcode. A table of handlers ends with an entry whose function is NULL. */
typedef struct {
    uint8_t opcode;
    void (*handle)(TdadCecDevice *self, const TdadCecIncoming *in);
} TdadCecHandler;

/* The state of routing.c. A time is 0 if its event has not happened yet. */
typedef struct {
    bool announcing; /* an Active Source message is queued or being sent */
    /* True while the TV or the AV receiver is being asked for its power status, before the box
     * sends Active Source. */
    bool asking;
    uint8_t asked; /* the address of that device */
    /*
     * The box was the active source before it stopped receiving messages for a while, and may no
     * longer be.
     */
    bool unconfirmed;
    uint8_t announced_from;  /* the logical address from which the box last sent Active Source */
    uint8_t requester;       /* the sender of the routing message that has yet to be answered */
    TdadTimer *change_timer; /* delays the answer to a change of route */
    int64_t selected_at;     /* when another device last routed the TV to the box */

    /* The following times are from tdad_clock_since_boot(). */
    int64_t announced_at; /* when the box last sent Active Source */
    /* Until this time, a client's request to switch the TV to the box is still pending. */
    int64_t input_requested_until;
    /* Until this time, the TV is assumed to be turning off because the box sent Standby. */
    int64_t standby_sent_until;
    /* Until this time, changes of route are ignored, as the TV has said that it turns off. */
    int64_t tv_turning_off_until;
} TdadCecRouting;

/* The state of amplifier.c. */
typedef struct TdadCecAmplifier TdadCecAmplifier;

struct _TdadCecDevice {
    GObject parent;
    TdadContext context;
    TdadCecDeviceConfig config;
    TdadCecStatus status;
    TdadCecRouting routing;
    TdadCecAmplifier *amplifier;
    bool closed;
    bool listening;
    bool menu_closed_by_tv; /* the menu is inactive because another device has said so */
    bool menu_status_due;   /* the box has become the active source, and must send Menu Status */

    TdadCecBus *bus;
    TdadCecAddresses *addresses;
    TdadCecClaims *claims;
    TdadCecFacts *facts;
    TdadCecNeighbours *neighbours;
    TdadCecScan *scan;
    TdadCecRemote *remote;
    TdadCecKeyWatch *key_watch;
    TdadCecTvWatch *tv_watch;

    /* In the following masks, bit N stands for logical address N. */
    /* by opcode: the devices from which that opcode is expected as a reply */
    uint16_t expected[UINT8_MAX + 1];
    uint16_t deck_subscribers;
    uint16_t logical_conflicts; /* conflicts logged since the addresses were last announced */
    uint16_t physical_conflicts;

    uint8_t deck_address; /* the daemon's own address that sends deck status reports */
    TdadPeer *deck_reporter;
    uint32_t reported_vendor;
    uint32_t tv_vendor; /* the TV's last known vendor ID */
    uint8_t tv_power;
    /*
     * A vendor-specific message from the TV that is kept until the TV's vendor ID is known. It is
     * empty if there is none.
     */
    TdadCecMessage deferred;
};

extern const TdadCecHandler tdad_cec_identity_handlers[], tdad_cec_routing_handlers[],
    tdad_cec_control_handlers[];

/*
 * Queues a message that announces a new status, and cancels any queued announcement of the old
 * status. The message uses the transmit queue of the client `cause`, if there is one.
 */
void tdad_cec_device_announce(TdadCecDevice *self, TdadPeer *cause, const TdadCecMessage *message);

/* Builds a message as TDAD_CEC_MESSAGE() does, and sends it with tdad_cec_device_send(). */
#define TDAD_CEC_SEND(self, ...) tdad_cec_device_send(self, &TDAD_CEC_MESSAGE(__VA_ARGS__))

/* Replies to the sender of `in`, unless that is address 15, which would make it a broadcast. */
#define TDAD_CEC_REPLY(self, in, ...)                                                              \
    ((in)->from == CEC_LOG_ADDR_UNREGISTERED                                                       \
         ? (void)0                                                                                 \
         : TDAD_CEC_SEND(self, (in)->own, (in)->from, __VA_ARGS__))

/*
 * Answers `in` with Feature Abort and a CEC_OP_ABORT_* reason, unless it was a broadcast or came
 * from address 15.
 */
void tdad_cec_device_refuse(TdadCecDevice *self, const TdadCecIncoming *in, uint8_t reason);

/* Emits "changed". */
void tdad_cec_device_notify(TdadCecDevice *self);

static inline int64_t tdad_cec_device_now(TdadCecDevice *self)
{
    return tdad_clock_now(self->context.clock);
}

/* These broadcast the box's features, if it uses CEC 2.0, and its vendor ID, if it has one. */
void tdad_cec_identity_announce_features(TdadCecDevice *self);
void tdad_cec_identity_announce_vendor(TdadCecDevice *self);

/* Gives the CEC version and the features to an adapter that announces the box itself. */
void tdad_cec_identity_update_adapter(TdadCecDevice *self);

/* Broadcasts the box's vendor ID if it has changed since it was last reported. */
void tdad_cec_identity_check_vendor(TdadCecDevice *self);

/* Sets the box's power status, and broadcasts it with CEC 2.0. `cause` may be NULL. */
void tdad_cec_identity_set_power(TdadCecDevice *self, TdadPeer *cause, uint8_t power);

/* Updates the routing state from a message that another device has sent. */
void tdad_cec_routing_observe(TdadCecDevice *self, const TdadCecMessage *message);

/* Updates the routing state from a message that the box has sent successfully. */
void tdad_cec_routing_sent(TdadCecDevice *self, const TdadCecMessage *message);

/* Called after address allocation. Sends Active Source if a client has asked for the input. */
void tdad_cec_routing_announced(TdadCecDevice *self);

/* The callback of `change_timer`. Answers a change of route if it still leads to the box. */
void tdad_cec_routing_answer_change(gpointer device);

/* Records that the TV has said that it is turning off, and emits "tv-off". */
void tdad_cec_routing_tv_off(TdadCecDevice *self);

/* Reads the TV's cached power status, and emits "tv-off" if the TV has turned off. */
void tdad_cec_routing_follow_tv(TdadCecDevice *self);

/* Handles a request from device `from` that the box should wake or go to standby. */
void tdad_cec_routing_request_power(TdadCecDevice *self, bool on, uint8_t from);

/* True for a short time after the TV has been sent Standby, or has announced its own standby. */
bool tdad_cec_routing_is_tv_stopping(TdadCecDevice *self);

/* Called when the box has sent Active Source. Sends Menu Status if the TV needs it. */
void tdad_cec_controls_report_menu(TdadCecDevice *self);

/* True if the daemon's address `own` supports Deck Control. */
bool tdad_cec_controls_has_deck(TdadCecDevice *self, uint8_t own);
bool tdad_cec_controls_type_has_deck(TdadCecDevice *self, uint8_t type);

/*
 * True if the settings or the quirks say that the device at `address` does not reply to messages
 * while in standby.
 */
bool tdad_cec_vendors_is_silent_in_standby(TdadCecDevice *self, uint8_t address);

/* Applies the TV's quirk rules to a message. Returns true if that has dealt with the message. */
bool tdad_cec_vendors_handle(TdadCecDevice *self, const TdadCecIncoming *in);

/* These create and free the state of the box as an amplifier. */
void tdad_cec_amplifier_init(TdadCecDevice *self);
void tdad_cec_amplifier_clear(TdadCecDevice *self);

/* Handles a message in the box's role as an amplifier. Returns true if the message must not be
 * passed to any other handler. */
bool tdad_cec_amplifier_handle(TdadCecDevice *self, const TdadCecIncoming *in);
