/* Handles the messages with which other devices operate the box: keys, deck control and menus. */
#include <linux/input-event-codes.h>

#include "cec/device/cec-device-private.h"
#include "cec/protocol/key-codes.h"

/* A power toggle that comes this soon after the TV selected the box's input is meant to wake it. */
#define SELECTION_TIME (2 * TDAD_SEC)

/*
 * Decides whether a power toggle means KEY_POWER or KEY_WAKEUP. Some TVs send the plain power
 * key to start the device whose input was selected, and KEY_POWER would then switch that device
 * off. Power Toggle Function is not used in that way.
 */
static uint16_t interpret_toggle(TdadCecDevice *self, const TdadCecIncoming *in)
{
    const uint16_t current = tdad_cec_remote_get_current(self->remote, in->from, in->usec);
    const bool just_selected =
        self->routing.selected_at && in->usec - self->routing.selected_at < SELECTION_TIME;

    /*
     * A repeated or doubled press keeps the meaning of the first press, because that press has
     * already changed the power status.
     */
    if (current == KEY_POWER || current == KEY_WAKEUP)
        return current;
    if (self->status.power == CEC_OP_POWER_STATUS_ON &&
        (in->operands[0] == CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION ||
         (self->status.active_source && !just_selected)))
        return KEY_POWER;
    return KEY_WAKEUP;
}

static void press(TdadCecDevice *self, const TdadCecIncoming *in)
{
    uint16_t key = tdad_cec_key_to_linux(in->operands[0]);

    if (in->operands[0] == CEC_OP_UI_CMD_PLAY_FUNCTION && in->message->length > 3)
        key = tdad_cec_play_mode_to_linux(in->operands[1]);
    if (key == KEY_POWER)
        key = interpret_toggle(self, in);
    if (!tdad_cec_key_to_linux(in->operands[0]) &&
        self->config.key_renames.codes[TDAD_CEC_UNNAMED_KEY(in->operands[0])])
        key = TDAD_CEC_UNNAMED_KEY(in->operands[0]);
    if (!key) {
        tdad_cec_device_refuse(self, in, CEC_OP_ABORT_INVALID_OP);
        return;
    }
    /*
     * A TV or receiver forwards remote control keys only to the device that it shows, so a key
     * confirms the active source.
     */
    self->routing.unconfirmed = false;
    if (tdad_cec_remote_press(self->remote, in->from, key, in->usec) &&
        (key == KEY_POWER || key == KEY_SLEEP || key == KEY_WAKEUP))
        tdad_cec_routing_request_power(self, key == KEY_WAKEUP, in->from);
}

static void release(TdadCecDevice *self, const TdadCecIncoming *in)
{
    tdad_cec_remote_release(self->remote, in->from, in->usec);
}

bool tdad_cec_controls_has_deck(TdadCecDevice *self, uint8_t own)
{
    return tdad_cec_controls_type_has_deck(self,
                                           tdad_cec_addresses_get_type_of(self->addresses, own));
}

bool tdad_cec_controls_type_has_deck(TdadCecDevice *self, uint8_t type)
{
    return self->config.deck_control &&
           (type == CEC_OP_PRIM_DEVTYPE_PLAYBACK || type == CEC_OP_PRIM_DEVTYPE_RECORD);
}

static void change_deck(TdadCecDevice *self, TdadPeer *cause, uint8_t deck)
{
    if (self->status.deck == deck)
        return;
    self->status.deck = deck;
    for (uint8_t to = 0; to < CEC_LOG_ADDR_BROADCAST; to++)
        if (self->deck_subscribers & 1u << to)
            tdad_cec_device_announce(
                self, cause, &TDAD_CEC_MESSAGE(self->deck_address, to, CEC_MSG_DECK_STATUS, deck));
    tdad_cec_device_notify(self);
}

void tdad_cec_device_set_deck(TdadCecDevice *self, TdadPeer *peer, uint8_t deck)
{
    g_set_object(&self->deck_reporter, peer);
    change_deck(self, peer, deck);
}

/*
 * Returns true if the daemon's address supports Deck Control and the operand is `valid`. Otherwise
 * sends Feature Abort.
 */
static bool check_deck_message(TdadCecDevice *self, const TdadCecIncoming *in, bool valid)
{
    const bool has_deck = tdad_cec_controls_has_deck(self, in->own);

    if (!has_deck || !valid)
        tdad_cec_device_refuse(self, in,
                               has_deck ? CEC_OP_ABORT_INVALID_OP : CEC_OP_ABORT_UNRECOGNIZED_OP);
    return has_deck && valid;
}

static void give_deck_status(TdadCecDevice *self, const TdadCecIncoming *in)
{
    const uint8_t request = in->operands[0];

    if (!check_deck_message(self, in, tdad_cec_value_name(tdad_cec_status_requests, request)))
        return;
    if (request == CEC_OP_STATUS_REQ_OFF) {
        self->deck_subscribers &= (uint16_t) ~(1u << in->from);
        return;
    }
    if (request == CEC_OP_STATUS_REQ_ON) {
        self->deck_subscribers |= (uint16_t)(1u << in->from);
        self->deck_address = in->own;
    }
    TDAD_CEC_REPLY(self, in, CEC_MSG_DECK_STATUS, self->status.deck);
}

/*
 * Presses and releases the key for a deck command. Unless a client reports the deck status, the
 * status is set as if the command had been obeyed.
 */
static void operate_deck(TdadCecDevice *self, const TdadCecIncoming *in, uint16_t key)
{
    static const struct {
        uint16_t key;
        uint8_t deck;
    } outcomes[] = {
        {KEY_PLAYCD, CEC_OP_DECK_INFO_PLAY},
        {KEY_REWIND, CEC_OP_DECK_INFO_PLAY_REV},
        {KEY_PAUSECD, CEC_OP_DECK_INFO_STILL},
        {KEY_FASTFORWARD, CEC_OP_DECK_INFO_FAST_FWD},
        {KEY_FASTREVERSE, CEC_OP_DECK_INFO_FAST_REV},
        {KEY_SLOW, CEC_OP_DECK_INFO_SLOW},
        {KEY_SLOWREVERSE, CEC_OP_DECK_INFO_SLOW_REV},
        {KEY_FORWARD, CEC_OP_DECK_INFO_PLAY},
        {KEY_BACK, CEC_OP_DECK_INFO_PLAY},
        {KEY_STOPCD, CEC_OP_DECK_INFO_STOP},
        {KEY_EJECTCD, CEC_OP_DECK_INFO_NO_MEDIA},
    };

    if (!check_deck_message(self, in, key != 0))
        return;
    if (key == KEY_PLAYCD || key == KEY_EJECTCD)
        tdad_cec_routing_request_power(self, true, in->from);
    tdad_cec_remote_press(self->remote, in->from, key, in->usec);
    tdad_cec_remote_release(self->remote, in->from, in->usec);
    if (self->deck_reporter && tdad_peer_is_connected(self->deck_reporter))
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(outcomes); i++)
        if (outcomes[i].key == key)
            change_deck(self, NULL, outcomes[i].deck);
}

static void play(TdadCecDevice *self, const TdadCecIncoming *in)
{
    operate_deck(self, in, tdad_cec_play_mode_to_linux(in->operands[0]));
}

static void control_deck(TdadCecDevice *self, const TdadCecIncoming *in)
{
    static const uint16_t keys[] = {
        [CEC_OP_DECK_CTL_MODE_SKIP_FWD] = KEY_FORWARD,
        [CEC_OP_DECK_CTL_MODE_SKIP_REV] = KEY_BACK,
        [CEC_OP_DECK_CTL_MODE_STOP] = KEY_STOPCD,
        [CEC_OP_DECK_CTL_MODE_EJECT] = KEY_EJECTCD,
    };

    operate_deck(self, in, in->operands[0] < G_N_ELEMENTS(keys) ? keys[in->operands[0]] : 0);
}

static bool shares_menu_control(TdadCecDevice *self, uint8_t with)
{
    const uint8_t version = tdad_cec_neighbours_get(self->neighbours, with)->version;

    if (self->config.menu_control != TDAD_CEC_MENU_AUTO)
        return self->config.menu_control == TDAD_CEC_MENU_ALWAYS;
    return version == TDAD_CEC_UNKNOWN ||
           MIN(version, self->config.version) < CEC_OP_CEC_VERSION_2_0;
}

static uint8_t menu_state(TdadCecDevice *self)
{
    return self->status.menu_active ? CEC_OP_MENU_STATE_ACTIVATED : CEC_OP_MENU_STATE_DEACTIVATED;
}

void tdad_cec_device_set_menu_active(TdadCecDevice *self, TdadPeer *peer, bool active)
{
    self->menu_closed_by_tv = false;
    if (self->status.menu_active == active)
        return;
    self->status.menu_active = active;
    if (self->status.active_source && shares_menu_control(self, CEC_LOG_ADDR_TV))
        tdad_cec_device_announce(self, peer,
                                 &TDAD_CEC_MESSAGE(tdad_cec_device_get_source_address(self),
                                                   CEC_LOG_ADDR_TV, CEC_MSG_MENU_STATUS,
                                                   menu_state(self)));
    tdad_cec_device_notify(self);
}

/*
 * Reports the menu status after the box has become the active source. Some TVs forward remote
 * control keys only after the new source has reported an active menu.
 */
void tdad_cec_controls_report_menu(TdadCecDevice *self)
{
    const bool due = self->menu_status_due || self->menu_closed_by_tv;

    self->status.menu_active |= self->menu_closed_by_tv;
    self->menu_status_due = self->menu_closed_by_tv = false;
    if (due && tdad_cec_neighbours_get(self->neighbours, CEC_LOG_ADDR_TV)->present &&
        shares_menu_control(self, CEC_LOG_ADDR_TV) &&
        !tdad_cec_claims_has(self->claims, CEC_MSG_MENU_REQUEST))
        TDAD_CEC_SEND(self, tdad_cec_device_get_source_address(self), CEC_LOG_ADDR_TV,
                      CEC_MSG_MENU_STATUS, menu_state(self));
    tdad_cec_device_notify(self);
}

static void request_menu(TdadCecDevice *self, const TdadCecIncoming *in)
{
    const uint8_t request = in->operands[0];

    if (!shares_menu_control(self, in->from)) {
        tdad_cec_device_refuse(self, in, CEC_OP_ABORT_UNRECOGNIZED_OP);
    } else if (request > CEC_OP_MENU_REQUEST_QUERY) {
        tdad_cec_device_refuse(self, in, CEC_OP_ABORT_INVALID_OP);
    } else {
        if (request != CEC_OP_MENU_REQUEST_QUERY) {
            self->status.menu_active = request == CEC_OP_MENU_REQUEST_ACTIVATE;
            self->menu_closed_by_tv = !self->status.menu_active;
        }
        TDAD_CEC_REPLY(self, in, CEC_MSG_MENU_STATUS, menu_state(self));
        tdad_cec_device_notify(self);
    }
}

const TdadCecHandler tdad_cec_control_handlers[] = {
    {CEC_MSG_USER_CONTROL_PRESSED, press},
    {CEC_MSG_USER_CONTROL_RELEASED, release},
    {CEC_MSG_VENDOR_REMOTE_BUTTON_UP, release},
    {CEC_MSG_GIVE_DECK_STATUS, give_deck_status},
    {CEC_MSG_PLAY, play},
    {CEC_MSG_DECK_CONTROL, control_deck},
    {CEC_MSG_MENU_REQUEST, request_menu},
    {0},
};
