/* The state and internal functions shared by the files that implement TdadCecSharing. */
#pragma once

#include "cec/device/cec-device-private.h"
#include "cec/device/power-check.h"
#include "cec/device/sharing.h"
#include "cec/protocol/translation.h"

/* How long a program may take to react to a routing message. */
#define TDAD_CEC_REACTION_TIME (2 * TDAD_SEC)

/* How many of a program's latest messages can still get a reply. */
#define TDAD_CEC_QUESTIONS_MAX 32

/* A directed message that a program has sent, and whose reply or refusal it has yet to receive. */
typedef struct {
    TdadCecMessage message; /* as it was on the line */
    uint8_t asker;          /* the initiator that the program wrote, to which the reply goes */
    int64_t until;
} TdadCecQuestion;

/* One joined program, which is a client that shares the daemon's logical address. */
typedef struct {
    TdadPeer *peer;
    uint8_t logical;           /* the program's assumed address, or 15 to use the real one */
    uint16_t assumed_physical; /* its assumed physical address, or CEC_PHYS_ADDR_INVALID */
    GArray *questions;         /* TdadCecQuestion, oldest first */
    GQueue waiting;            /* the tasks of its messages that wait for address allocation */

    uint16_t known_path; /* the active source's real address, as the program last heard it */
    bool is_source;      /* the program has sent Active Source since the box last lost the input */

    /*
     * How many routing messages the program may still answer with Active Source, and until when.
     * The daemon has dealt with each of those messages, so the answers are not sent.
     */
    unsigned answers_due;
    int64_t answers_until;
    bool selected; /* one of those messages selected the box, so Image View On is part of the answer
                    */
} TdadCecMember;

struct _TdadCecSharing {
    GObject parent;
    TdadCecDevice *device;
    GPtrArray *members;
    guint received_signal;
    TdadCecPowerCheck *power_check;
    TdadTimer *allocation_timer; /* runs while any member has messages waiting */

    bool was_active;         /* the box was the active source at the device's last change */
    bool tv_woken;           /* the box has woken the TV since the TV last went to standby */
    int64_t announced_until; /* until then, another Active Source would be a repetition */

    /*
     * The last directed message, kept because a reply can arrive before the adapter confirms that
     * the question was sent.
     */
    TdadCecMessage last_directed;
    int64_t last_directed_at;
};

/* Returns the member for `peer`. If there is none, it fails with TDAD_ERROR_NOT_FOUND. */
TdadCecMember *tdad_cec_sharing_find(TdadCecSharing *self, TdadPeer *peer, GError **error);

static inline bool tdad_cec_sharing_is_answering(TdadCecSharing *self, const TdadCecMember *member)
{
    return member->answers_due > 0 && tdad_cec_sharing_now(self) < member->answers_until;
}

/* Returns the logical address that programs share, or 15 while the daemon has none. */
static inline uint8_t tdad_cec_sharing_address(TdadCecSharing *self)
{
    return tdad_cec_device_get_source_address(self->device);
}

static inline uint16_t tdad_cec_sharing_physical(TdadCecSharing *self)
{
    return tdad_cec_addresses_get_physical(self->device->addresses);
}

/*
 * Translates a logical address, in either direction, by exchanging the member's address with the
 * shared one. A device that really has the member's address thus appears at the shared address.
 */
uint8_t tdad_cec_sharing_exchange(TdadCecSharing *self, const TdadCecMember *member,
                                  uint8_t address);

/* Passes a message from the bus to the members that it is meant for. */
void tdad_cec_sharing_on_received(TdadCecSharing *self, const TdadCecMessage *message,
                                  int64_t usec);

/* Tells the members other than `sender` that a message of the box's has changed the TV's input. */
void tdad_cec_sharing_report_route(TdadCecSharing *self, TdadPeer *sender);

/* Translates a broadcast or a message to the shared address, and passes it to one member. */
void tdad_cec_sharing_deliver(TdadCecSharing *self, TdadCecMember *member, TdadCecMessage message,
                              int64_t usec);

/* Records that `member` has just sent `message`, as `asker`, so that it receives the reply. */
void tdad_cec_sharing_expect_reply(TdadCecSharing *self, TdadCecMember *member,
                                   const TdadCecMessage *message, uint8_t asker);

/* The callback of `allocation_timer`. Sends the waiting messages once allocation has ended. */
void tdad_cec_sharing_send_waiting(gpointer sharing);
