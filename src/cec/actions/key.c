/* The actions that press and hold keys of another device. Each device gets one key at a time. */
#include "cec/actions/action.h"

/* CEC requires a repeat every 200 to 500 ms. This value leaves time for a busy line. */
#define REPEAT_INTERVAL (300 * TDAD_MSEC)

typedef struct {
    TdadCecAction parent;
    uint8_t codes[TDAD_CEC_KEYS_MAX];
    size_t count;
    size_t index; /* the position of the current key in `codes` */
    int64_t hold;
    bool open_ended; /* for PressKey: the result is reported after the first press */
    bool down;
    int64_t first_at;
    int64_t last_at;
} KeyAction;

static void send_press(TdadCecAction *action);

static void on_released(TdadCecAction *action)
{
    KeyAction *self = (KeyAction *)action;

    tdad_cec_action_end_turn(action);
    if (!action->error && ++self->index < self->count)
        tdad_cec_action_take_turn(action, send_press);
    else
        tdad_cec_action_await_refusal(action);
}

static void repeat_or_release(TdadCecAction *action)
{
    KeyAction *self = (KeyAction *)action;

    /*
     * The key is released when its client disconnects, even if the daemon is still finishing that
     * client's other calls.
     */
    if (self->open_ended && action->peer && !tdad_peer_is_connected(action->peer)) {
        tdad_cec_action_end(action);
        return;
    }
    if (tdad_cec_action_now(action) - self->first_at < self->hold) {
        send_press(action);
        return;
    }
    self->down = false;
    tdad_cec_action_send(action, TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_RELEASED),
                         on_released);
}

static void on_pressed(TdadCecAction *action)
{
    KeyAction *self = (KeyAction *)action;
    const int64_t now = tdad_cec_action_now(action);

    if (action->error) {
        tdad_cec_action_end(action);
        return;
    }
    if (!self->down)
        self->first_at = now;
    self->down = true;
    tdad_cec_action_wait(action,
                         MIN(self->last_at + REPEAT_INTERVAL, self->first_at + self->hold) - now,
                         repeat_or_release);
    if (self->open_ended)
        tdad_cec_action_return(action);
}

static void send_press(TdadCecAction *action)
{
    KeyAction *self = (KeyAction *)action;

    self->last_at = tdad_cec_action_now(action);
    tdad_cec_action_command(
        action, TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_PRESSED, self->codes[self->index]),
        on_pressed);
}

/*
 * Releases a key that is still down when the action ends with an error. If the client has left,
 * cec/line/key-watch.c sends the release instead.
 */
static void release_after_error(TdadCecAction *action)
{
    if (((KeyAction *)action)->down && !(action->peer && tdad_peer_is_gone(action->peer)))
        tdad_cec_device_send(action->device,
                             TDAD_CEC_TO_TARGET(action, CEC_MSG_USER_CONTROL_RELEASED));
}

/*
 * Stops holding keys on one device. If `any_client` is true, this applies to all keys held with
 * PressKey, and otherwise to all keys of `peer`.
 */
static void end_holds(TdadCecActions *owner, uint8_t address, bool any_client, const TdadPeer *peer)
{
    for (const GList *link = owner->running.head; link; link = link->next) {
        KeyAction *key = link->data;

        if (key->parent.kind != TDAD_CEC_ACTION_KEY || key->parent.target != address ||
            (any_client ? !key->open_ended : key->parent.peer != peer))
            continue;
        key->hold = 0;
        if (key->down)
            tdad_cec_action_skip_wait(&key->parent);
    }
}

static void wait_for_turn(TdadCecAction *action)
{
    tdad_cec_action_take_turn(action, send_press);
}

static void start(TdadCecActions *owner, TdadCecCaller caller, uint8_t address, KeyAction key)
{
    /* As on a remote control, pressing another key releases the one that is held. */
    end_holds(owner, address, true, NULL);

    TdadCecAction *action =
        tdad_cec_action_new(owner, caller, sizeof key, TDAD_CEC_ACTION_KEY, address);

    key.parent = *action;
    key.parent.cleanup = release_after_error;
    *(KeyAction *)action = key;
    if (key.hold > TDAD_CEC_HOLD_MAX)
        tdad_cec_action_fail(action, TDAD_ERROR_INVALID_ARGUMENT,
                             "a key can be held for at most %d s",
                             (int)(TDAD_CEC_HOLD_MAX / TDAD_SEC));
    else if (key.count == 0 || key.count > TDAD_CEC_KEYS_MAX)
        tdad_cec_action_fail(action, TDAD_ERROR_INVALID_ARGUMENT,
                             "a series has 1 to %d keys, but this has %zu", TDAD_CEC_KEYS_MAX,
                             key.count);
    else
        tdad_cec_action_start(action, wait_for_turn);
}

void tdad_cec_send_keys(TdadCecActions *self, TdadCecCaller caller, uint8_t address,
                        const uint8_t *codes, size_t count, int64_t hold)
{
    KeyAction key = {.count = count, .hold = hold};

    memcpy(key.codes, codes, MIN(count, sizeof key.codes));
    start(self, caller, address, key);
}

void tdad_cec_press_key(TdadCecActions *self, TdadCecCaller caller, uint8_t address, uint8_t code)
{
    start(self, caller, address,
          (KeyAction){.codes = {code}, .count = 1, .hold = TDAD_CEC_HOLD_MAX, .open_ended = true});
}

void tdad_cec_release_key(TdadCecActions *self, TdadPeer *peer, uint8_t address)
{
    end_holds(self, address, false, peer);
}
