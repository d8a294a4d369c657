/* The machinery under cec/actions/actions.h: a chain of steps, each of which waits for one thing.
 */
#pragma once

#include "base/error.h"
#include "cec/actions/actions.h"
#include "cec/device/routing.h"

/* How long after a message a refusal is waited for; CEC wants an answer begun within 200 ms. */
#define TDAD_CEC_REFUSAL_TIME (400 * TDAD_MSEC)

struct _TdadCecActions {
    GObject parent;
    TdadCecDevice *device;
    /* These three are borrowed from the device. */
    TdadCecAddresses *addresses;
    TdadCecBus *bus;
    const TdadContext *context;
    GQueue running; /* TdadCecAction; those that take turns are served in this order */
    bool closed;
};

typedef struct TdadCecAction TdadCecAction;

/* A step ends with exactly one of send, command, ask, wait, end and fail. */
typedef void (*TdadCecStep)(TdadCecAction *action);

typedef enum {
    TDAD_CEC_ACTION_OTHER,
    TDAD_CEC_ACTION_WAKE,
    TDAD_CEC_ACTION_STANDBY,
    TDAD_CEC_ACTION_KEY,
    TDAD_CEC_ACTION_AUDIO,
} TdadCecActionKind;

/* The first member of each action's own structure. */
struct TdadCecAction {
    TdadCecActions *owner;
    TdadCecDevice *device; /* the owner's */
    TdadPeer *peer;
    TdadCecActionKind kind;
    uint8_t target;
    TdadCecOutcome outcome;
    GError *error;        /* of the last send, command or ask; NULL if it went well */
    TdadCecMessage reply; /* to the last ask */
    GError *abort;        /* once set, the action ends with it in place of its next step */
    TdadCecStep cleanup;  /* optional: runs as the action ends, and sees that error in `abort` */

    GTask *task;
    TdadTimer *timer;
    gulong gone_handler; /* on `peer` */
    TdadCecStep next;
    TdadCecStep first;
    int64_t began;   /* after any wait for addresses */
    bool in_line;    /* it has a turn, or waits for one */
    uint8_t line;    /* its target when it got in line */
    uint8_t command; /* the opcode whose refusal aborts the action, or 0 */
    bool commanded;  /* that message has gone out */
};

TdadCecAction *tdad_cec_action_new(TdadCecActions *owner, TdadCecCaller caller, size_t size,
                                   TdadCecActionKind kind, uint8_t target);

/* Checks the target and the limits, waits for addresses that are being allocated, and begins. */
void tdad_cec_action_start(TdadCecAction *action, TdadCecStep first);

/* A message to the action's target, from the box's source address or else from 15. */
#define TDAD_CEC_TO_TARGET(action, ...)                                                            \
    (&TDAD_CEC_MESSAGE(tdad_cec_device_get_source_address((action)->device), (action)->target,     \
                       __VA_ARGS__))

/* These leave `error` to the next step. Asking needs a logical address. */
void tdad_cec_action_send(TdadCecAction *action, const TdadCecMessage *message, TdadCecStep next);
void tdad_cec_action_ask(TdadCecAction *action, const TdadCecMessage *message, int64_t timeout,
                         TdadCecStep next);

/* As send; from now on, the target's Feature Abort of the message aborts the action. */
void tdad_cec_action_command(TdadCecAction *action, const TdadCecMessage *message,
                             TdadCecStep next);
void tdad_cec_action_wait(TdadCecAction *action, int64_t delay, TdadCecStep next);

/* Cuts a wait short. */
void tdad_cec_action_skip_wait(TdadCecAction *action);
void tdad_cec_action_abort(TdadCecAction *action, TdadError code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Gives the caller its success now, and goes on. */
void tdad_cec_action_return(TdadCecAction *action);

/* Ends with `error`, if there is one, and frees the action. Also a step. */
void tdad_cec_action_end(TdadCecAction *action);
void tdad_cec_action_fail(TdadCecAction *action, TdadError code, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* A last step after a command: waits for a refusal, unless the command has failed. */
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

/* Goes on once no older action of its kind and target has a turn, and has one until it ends. */
void tdad_cec_action_take_turn(TdadCecAction *action, TdadCecStep next);
void tdad_cec_action_end_turn(TdadCecAction *action);
