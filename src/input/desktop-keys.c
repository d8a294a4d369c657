/*
 * The table of keyboard keys that stand for remote control keys. xkb has no symbol for many remote
 * control keys, X11 cannot carry a code above 247, and few programs act on the symbols of the rest.
 */
#include "input/desktop-keys.h"

#include <linux/input-event-codes.h>

static const uint16_t replacements[KEY_CNT] = {
    [KEY_OK] = KEY_ENTER,
    [KEY_SELECT] = KEY_ENTER,
    [KEY_EXIT] = KEY_ESC,
    [KEY_CLEAR] = KEY_BACKSPACE,
    [KEY_PREVIOUS] = KEY_BACK,
    [KEY_RED] = KEY_F1,
    [KEY_GREEN] = KEY_F2,
    [KEY_YELLOW] = KEY_F3,
    [KEY_BLUE] = KEY_F4,
    [KEY_NUMERIC_0] = KEY_0,
    [KEY_NUMERIC_1] = KEY_1,
    [KEY_NUMERIC_2] = KEY_2,
    [KEY_NUMERIC_3] = KEY_3,
    [KEY_NUMERIC_4] = KEY_4,
    [KEY_NUMERIC_5] = KEY_5,
    [KEY_NUMERIC_6] = KEY_6,
    [KEY_NUMERIC_7] = KEY_7,
    [KEY_NUMERIC_8] = KEY_8,
    [KEY_NUMERIC_9] = KEY_9,
    [KEY_CHANNELUP] = KEY_PAGEUP,
    [KEY_CHANNELDOWN] = KEY_PAGEDOWN,
    [KEY_ROOT_MENU] = KEY_HOMEPAGE,
    [KEY_MEDIA_TOP_MENU] = KEY_MENU,
    /* The context menu key of a PC keyboard has the code KEY_COMPOSE. */
    [KEY_CONTEXT_MENU] = KEY_COMPOSE,
    [KEY_OPTION] = KEY_COMPOSE,
    [KEY_SETUP] = KEY_CONFIG,
    [KEY_FAVORITES] = KEY_BOOKMARKS,
    [KEY_FASTREVERSE] = KEY_REWIND,
    /*
     * These remote control keys have no keyboard equivalent, so they get the letters that Kodi uses
     * for them.
     */
    [KEY_INFO] = KEY_I,
    [KEY_EPG] = KEY_E,
    [KEY_SUBTITLE] = KEY_T,
};

uint16_t tdad_desktop_key(uint16_t code)
{
    return code < KEY_CNT && replacements[code] ? replacements[code] : code;
}
