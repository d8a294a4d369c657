/*
 * The internals of the actions in cec/actions/actions.h. An action is a chain of steps. Each step
 * starts one operation, and names the step to run when that has ended.
 */
#pragma once

#include "base/error.h"
#include "cec/actions/actions.h"
#include "cec/device/routing.h"

/* How long to wait for a Feature Abort after a command. CEC asks for a response within 200 ms. */
#define TDAD_CEC_REFUSAL_TIME (400 * TDAD_MSEC)

/* After a device has ignored an audio query, that query is not sent to it again for this long. */
#define TDAD_CEC_SKIP_TIME (60 * TDAD_SEC)

/* What earlier volume actions have learned about the devices that play the sound. */
typedef struct {
    bool has_small_steps; /* a key press can be too small to change the reported volume */
    bool stood_still;     /* the last key press did not change the reported volume */
    bool needs_taps;      /* a held key has gone too far, or the reported volume has lagged */
    int64_t skip_mode_until;
    int64_t skip_status_until[CEC_LOG_ADDR_AUDIOSYSTEM + 1]; /* by logical address */
} TdadCecSoundHistory;

struct _TdadCecActions {
    GObject parent;
    TdadCecDevice *device;
    /* These three are borrowed from the device. */
    TdadCecAddresses *addresses;
    TdadCecBus *bus;
    const TdadContext *context;
    /* the TdadCecAction list; actions that share a target get their turns in this order */
    GQueue running;
    TdadCecSoundHistory sound;
    bool closed;
};

typedef struct TdadCecAction TdadCecAction;

/*
 * A step must finish by calling exactly one of the send, command, ask, wait, take_turn, end and
 * fail functions below.
 */
typedef void (*TdadCecStep)(TdadCecAction *action);

typedef enum {
    TDAD_CEC_ACTION_OTHER,
    TDAD_CEC_ACTION_WAKE,
    TDAD_CEC_ACTION_STANDBY,
    TDAD_CEC_ACTION_KEY,
    TDAD_CEC_ACTION_AUDIO,
} TdadCecActionKind;

/* The state common to all actions. It is the first member of each action's own structure. */
struct TdadCecAction {
    TdadCecActions *owner;
    TdadCecDevice *device; /* the same as owner->device */
    TdadPeer *peer;
    TdadCecActionKind kind;
    uint8_t target;
    TdadCecOutcome outcome;
    GError *error;        /* why the last message or request failed; NULL on success */
    TdadCecMessage reply; /* the reply to the last ask */
    /* If set, the action ends with this error instead of running its next step. */
    GError *abort;
    TdadCecStep cleanup; /* optional; runs when the action ends, with any final error in `abort` */
    /*
     * Optional: sees each well-formed message from another device. An action that has this function
     * is not aborted by a refusal of its command, and must handle the refusal itself.
     */
    void (*on_message)(TdadCecAction *action, const TdadCecMessage *message);

    GTask *task;
    TdadTimer *timer;
    gulong gone_handler; /* the handler of the peer's "gone" signal */
    TdadCecStep next;
    TdadCecStep first;
    TdadCecMessage message; /* the last one given to tdad_cec_action_send() */
    TdadCecStep after_send;
    unsigned resends;
    int64_t began;       /* when the first step ran, after any wait for address allocation */
    bool taking_turns;   /* it has called tdad_cec_action_take_turn(), and its turn has not ended */
    uint8_t turn_target; /* the action's target when it asked for its turn */
    uint8_t command;     /* a Feature Abort of this opcode aborts the action; 0 for none */
    bool commanded;      /* the message with that opcode has been sent */
};

/* Allocates a zeroed action structure of `size` bytes, and adds it to the owner's list. */
TdadCecAction *tdad_cec_action_new(TdadCecActions *owner, TdadCecCaller caller, size_t size,
                                   TdadCecActionKind kind, uint8_t target);

/*
 * Checks the target address and the client's limit on running actions, waits until addresses have
 * been allocated, and then runs `first`.
 */
void tdad_cec_action_start(TdadCecAction *action, TdadCecStep first);

/*
 * Builds a message to the action's target from the box's source address, or from address 15 if the
 * box has none.
 */
#define TDAD_CEC_TO_TARGET(action, ...)                                                            \
    (&TDAD_CEC_MESSAGE(tdad_cec_device_get_source_address((action)->device), (action)->target,     \
                       __VA_ARGS__))

/*
 * Sends a message, and then runs `next` with the result in `error`. If a directed message fails
 * because the box's logical address has changed, it is sent again from the new address.
 */
void tdad_cec_action_send(TdadCecAction *action, const TdadCecMessage *message, TdadCecStep next);

/*
 * Sends a question and waits for its reply, and then runs `next` with the result in `error` and
 * `reply`. The action fails at once if the box has no logical address to receive a reply.
 */
void tdad_cec_action_ask(TdadCecAction *action, const TdadCecMessage *message, int64_t timeout,
                         TdadCecStep next);

/*
 * Like tdad_cec_action_send(), but the action is aborted if the target answers with Feature Abort.
 */
void tdad_cec_action_command(TdadCecAction *action, const TdadCecMessage *message,
                             TdadCecStep next);

/* Runs `next` after `delay`. */
void tdad_cec_action_wait(TdadCecAction *action, int64_t delay, TdadCecStep next);

/* If the action is waiting for a delay to pass, ends that wait now. */
void tdad_cec_action_skip_wait(TdadCecAction *action);

/* Makes the action end with this error when its current operation is over. A wait ends at once. */
void tdad_cec_action_abort(TdadCecAction *action, TdadError code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Reports the result to the caller now, while the action keeps running. */
void tdad_cec_action_return(TdadCecAction *action);

/* Reports `error` or success to the caller, and frees the action. It can be used as a step. */
void tdad_cec_action_end(TdadCecAction *action);

/* Ends the action now with a new error. */
void tdad_cec_action_fail(TdadCecAction *action, TdadError code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/*
 * A final step after a command. If the command was sent, it waits for a possible Feature Abort
 * before it ends the action.
 */
void tdad_cec_action_await_refusal(TdadCecAction *action);

static inline bool tdad_cec_action_failed_with(const TdadCecAction *action, TdadError code)
{
    return g_error_matches(action->error, TDAD_ERROR, (gint)code);
}

static inline int64_t tdad_cec_action_now(const TdadCecAction *action)
{
    return tdad_clock_now(action->owner->context->clock);
}

static inline bool tdad_cec_action_has_address(const TdadCecAction *action)
{
    return tdad_cec_addresses_get_own(action->owner->addresses) != 0;
}

/*
 * Waits for the action's turn, and then runs `next`. Among actions of the same kind and target,
 * only one has the turn at a time. The turn lasts until the action ends or calls
 * tdad_cec_action_end_turn().
 */
void tdad_cec_action_take_turn(TdadCecAction *action, TdadCecStep next);
void tdad_cec_action_end_turn(TdadCecAction *action);
