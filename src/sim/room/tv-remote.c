/*
 * The simulated TV's remote control. The TV forwards its keys to the device on the current input.
 */
#include "base/error.h"
#include "sim/room/tv-private.h"

#define KEY_REPEAT_TIME (400 * TDAD_MSEC)

static int64_t now(const SimTv *tv)
{
    return tdad_clock_now(sim_wire_get_clock(tv->device.wire));
}

static bool is_deck_key(const SimTv *tv)
{
    return tv->key_style == SIM_KEYS_DECK &&
           (tv->key == CEC_OP_UI_CMD_PLAY || tv->key == CEC_OP_UI_CMD_STOP);
}

static void send_release(SimTv *tv)
{
    if (!is_deck_key(tv) && !sim_tv_brand_send_key(tv, false))
        SIM_SAY(&tv->device, tv->key_target,
                tv->key_style == SIM_KEYS_DECK ? CEC_MSG_VENDOR_REMOTE_BUTTON_UP
                                               : CEC_MSG_USER_CONTROL_RELEASED);
}

static void send_press(SimTv *tv)
{
    if (is_deck_key(tv) && tv->key == CEC_OP_UI_CMD_PLAY)
        SIM_SAY(&tv->device, tv->key_target, CEC_MSG_PLAY, CEC_OP_PLAY_MODE_PLAY_FWD);
    else if (is_deck_key(tv))
        SIM_SAY(&tv->device, tv->key_target, CEC_MSG_DECK_CONTROL, CEC_OP_DECK_CTL_MODE_STOP);
    else if (!sim_tv_brand_send_key(tv, true))
        SIM_SAY(&tv->device, tv->key_target, CEC_MSG_USER_CONTROL_PRESSED, tv->key);
}

static void hold_key(SimTv *tv)
{
    const bool repeats = tv->key_style != SIM_KEYS_UNREPEATED && !is_deck_key(tv);

    send_press(tv);
    tdad_timer_start_at(tv->key_timer, repeats ? MIN(now(tv) + KEY_REPEAT_TIME, tv->release_time)
                                               : tv->release_time);
}

void sim_tv_remote_continue(gpointer tv)
{
    if (now(tv) < ((SimTv *)tv)->release_time)
        hold_key(tv);
    else
        send_release(tv);
}

static const char *why_not_forwarded(const SimTv *tv, uint8_t target, uint8_t code)
{
    if (!tv->device.present || tv->device.power != SIM_POWER_ON)
        return "is off or absent, so it forwards no keys; set tv.power to on";
    if (target == SIM_BROADCAST)
        return "knows of no device on its input; take the input, or set tv.input to the box's "
               "physical address";
    if (tv->touchy && tv->keys_stopped)
        return "has had a power key or a repeated Active Source, and forwards no more keys; put "
               "it in standby first";
    if (tv->needs_menu && !tv->menu_active)
        return "forwards keys only after Menu Status has told it that the menu is active";
    if (!sim_tv_brand_forwards(tv, target, code))
        return "forwards this key only to a device that has completed its brand's greeting; check "
               "Quirks";
    return NULL;
}

bool sim_tv_press_key(SimTv *tv, uint8_t code, int64_t hold, GError **error)
{
    uint8_t target = 1;

    while (target < SIM_BROADCAST && tv->addresses[target] != tv->input)
        target++;

    const char *reason = why_not_forwarded(tv, target, code);

    if (reason) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NO_EFFECT, "the simulated TV %s", reason);
        return false;
    }
    if (tdad_timer_is_running(tv->key_timer))
        send_release(tv);
    tv->key = code;
    tv->key_target = target;
    tv->release_time = now(tv) + hold;
    if (tv->key_style == SIM_KEYS_DOUBLED) {
        send_press(tv);
        send_release(tv);
    }
    hold_key(tv);
    return true;
}
