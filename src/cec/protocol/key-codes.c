/* The tables that map CEC user control codes and play modes to Linux key codes. */
#include "cec/protocol/key-codes.h"

#include <linux/cec.h>
#include <linux/input-event-codes.h>

#include "base/error.h"
#include "base/text.h"
#include "cec/protocol/key-words.h"
#include "input/key-names.h"

static const uint16_t by_code[UINT8_MAX + 1] = {
    [CEC_OP_UI_CMD_SELECT] = KEY_OK,
    [CEC_OP_UI_CMD_UP] = KEY_UP,
    [CEC_OP_UI_CMD_DOWN] = KEY_DOWN,
    [CEC_OP_UI_CMD_LEFT] = KEY_LEFT,
    [CEC_OP_UI_CMD_RIGHT] = KEY_RIGHT,
    [CEC_OP_UI_CMD_RIGHT_UP] = KEY_RIGHT_UP,
    [CEC_OP_UI_CMD_RIGHT_DOWN] = KEY_RIGHT_DOWN,
    [CEC_OP_UI_CMD_LEFT_UP] = KEY_LEFT_UP,
    [CEC_OP_UI_CMD_LEFT_DOWN] = KEY_LEFT_DOWN,
    [CEC_OP_UI_CMD_DEVICE_ROOT_MENU] = KEY_ROOT_MENU,
    [CEC_OP_UI_CMD_DEVICE_SETUP_MENU] = KEY_SETUP,
    [CEC_OP_UI_CMD_CONTENTS_MENU] = KEY_MENU,
    [CEC_OP_UI_CMD_FAVORITE_MENU] = KEY_FAVORITES,
    [CEC_OP_UI_CMD_BACK] = KEY_EXIT,
    [CEC_OP_UI_CMD_MEDIA_TOP_MENU] = KEY_MEDIA_TOP_MENU,
    [CEC_OP_UI_CMD_MEDIA_CONTEXT_SENSITIVE_MENU] = KEY_CONTEXT_MENU,
    [CEC_OP_UI_CMD_NUMBER_ENTRY_MODE] = KEY_DIGITS,
    [CEC_OP_UI_CMD_NUMBER_11] = KEY_NUMERIC_11,
    [CEC_OP_UI_CMD_NUMBER_12] = KEY_NUMERIC_12,
    [CEC_OP_UI_CMD_NUMBER_0_OR_NUMBER_10] = KEY_NUMERIC_0,
    [CEC_OP_UI_CMD_NUMBER_1] = KEY_NUMERIC_1,
    [CEC_OP_UI_CMD_NUMBER_2] = KEY_NUMERIC_2,
    [CEC_OP_UI_CMD_NUMBER_3] = KEY_NUMERIC_3,
    [CEC_OP_UI_CMD_NUMBER_4] = KEY_NUMERIC_4,
    [CEC_OP_UI_CMD_NUMBER_5] = KEY_NUMERIC_5,
    [CEC_OP_UI_CMD_NUMBER_6] = KEY_NUMERIC_6,
    [CEC_OP_UI_CMD_NUMBER_7] = KEY_NUMERIC_7,
    [CEC_OP_UI_CMD_NUMBER_8] = KEY_NUMERIC_8,
    [CEC_OP_UI_CMD_NUMBER_9] = KEY_NUMERIC_9,
    [CEC_OP_UI_CMD_DOT] = KEY_DOT,
    [CEC_OP_UI_CMD_ENTER] = KEY_ENTER,
    [CEC_OP_UI_CMD_CLEAR] = KEY_CLEAR,
    [CEC_OP_UI_CMD_NEXT_FAVORITE] = KEY_NEXT_FAVORITE,
    [CEC_OP_UI_CMD_CHANNEL_UP] = KEY_CHANNELUP,
    [CEC_OP_UI_CMD_CHANNEL_DOWN] = KEY_CHANNELDOWN,
    [CEC_OP_UI_CMD_PREVIOUS_CHANNEL] = KEY_PREVIOUS,
    [CEC_OP_UI_CMD_SOUND_SELECT] = KEY_SOUND,
    [CEC_OP_UI_CMD_INPUT_SELECT] = KEY_VIDEO,
    [CEC_OP_UI_CMD_DISPLAY_INFORMATION] = KEY_INFO,
    [CEC_OP_UI_CMD_HELP] = KEY_HELP,
    [CEC_OP_UI_CMD_PAGE_UP] = KEY_PAGEUP,
    [CEC_OP_UI_CMD_PAGE_DOWN] = KEY_PAGEDOWN,
    [CEC_OP_UI_CMD_POWER] = KEY_POWER,
    [CEC_OP_UI_CMD_VOLUME_UP] = KEY_VOLUMEUP,
    [CEC_OP_UI_CMD_VOLUME_DOWN] = KEY_VOLUMEDOWN,
    [CEC_OP_UI_CMD_MUTE] = KEY_MUTE,
    [CEC_OP_UI_CMD_PLAY] = KEY_PLAYCD,
    [CEC_OP_UI_CMD_STOP] = KEY_STOPCD,
    [CEC_OP_UI_CMD_PAUSE] = KEY_PAUSECD,
    [CEC_OP_UI_CMD_RECORD] = KEY_RECORD,
    [CEC_OP_UI_CMD_REWIND] = KEY_REWIND,
    [CEC_OP_UI_CMD_FAST_FORWARD] = KEY_FASTFORWARD,
    [CEC_OP_UI_CMD_EJECT] = KEY_EJECTCD,
    [CEC_OP_UI_CMD_SKIP_FORWARD] = KEY_FORWARD,
    [CEC_OP_UI_CMD_SKIP_BACKWARD] = KEY_BACK,
    [CEC_OP_UI_CMD_STOP_RECORD] = KEY_STOP_RECORD,
    [CEC_OP_UI_CMD_PAUSE_RECORD] = KEY_PAUSE_RECORD,
    [CEC_OP_UI_CMD_ANGLE] = KEY_ANGLE,
    [CEC_OP_UI_CMD_SUB_PICTURE] = KEY_TV2,
    [CEC_OP_UI_CMD_VIDEO_ON_DEMAND] = KEY_VOD,
    [CEC_OP_UI_CMD_ELECTRONIC_PROGRAM_GUIDE] = KEY_EPG,
    [CEC_OP_UI_CMD_TIMER_PROGRAMMING] = KEY_TIME,
    [CEC_OP_UI_CMD_INITIAL_CONFIGURATION] = KEY_CONFIG,
    [CEC_OP_UI_CMD_AUDIO_DESCRIPTION] = KEY_AUDIO_DESC,
    [CEC_OP_UI_CMD_INTERNET] = KEY_WWW,
    [CEC_OP_UI_CMD_3D_MODE] = KEY_3D_MODE,
    [CEC_OP_UI_CMD_PLAY_FUNCTION] = KEY_PLAYCD,
    [CEC_OP_UI_CMD_PAUSE_PLAY_FUNCTION] = KEY_PLAYPAUSE,
    [CEC_OP_UI_CMD_RECORD_FUNCTION] = KEY_RECORD,
    [CEC_OP_UI_CMD_PAUSE_RECORD_FUNCTION] = KEY_PAUSE_RECORD,
    [CEC_OP_UI_CMD_STOP_FUNCTION] = KEY_STOPCD,
    [CEC_OP_UI_CMD_MUTE_FUNCTION] = KEY_MUTE,
    [CEC_OP_UI_CMD_RESTORE_VOLUME_FUNCTION] = KEY_UNMUTE,
    [CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION] = KEY_POWER,
    [CEC_OP_UI_CMD_POWER_OFF_FUNCTION] = KEY_SLEEP,
    [CEC_OP_UI_CMD_POWER_ON_FUNCTION] = KEY_WAKEUP,
    [CEC_OP_UI_CMD_F1_BLUE] = KEY_BLUE,
    [CEC_OP_UI_CMD_F2_RED] = KEY_RED,
    [CEC_OP_UI_CMD_F3_GREEN] = KEY_GREEN,
    [CEC_OP_UI_CMD_F4_YELLOW] = KEY_YELLOW,
    [CEC_OP_UI_CMD_F5] = KEY_F5,
    [CEC_OP_UI_CMD_DATA] = KEY_DATA,
};

static const uint16_t by_play_mode[UINT8_MAX + 1] = {
    [CEC_OP_PLAY_MODE_PLAY_FWD] = KEY_PLAYCD,
    [CEC_OP_PLAY_MODE_PLAY_REV] = KEY_REWIND,
    [CEC_OP_PLAY_MODE_PLAY_STILL] = KEY_PAUSECD,
    [CEC_OP_PLAY_MODE_PLAY_FAST_FWD_MIN] = KEY_FASTFORWARD,
    [CEC_OP_PLAY_MODE_PLAY_FAST_FWD_MED] = KEY_FASTFORWARD,
    [CEC_OP_PLAY_MODE_PLAY_FAST_FWD_MAX] = KEY_FASTFORWARD,
    [CEC_OP_PLAY_MODE_PLAY_FAST_REV_MIN] = KEY_FASTREVERSE,
    [CEC_OP_PLAY_MODE_PLAY_FAST_REV_MED] = KEY_FASTREVERSE,
    [CEC_OP_PLAY_MODE_PLAY_FAST_REV_MAX] = KEY_FASTREVERSE,
    [CEC_OP_PLAY_MODE_PLAY_SLOW_FWD_MIN] = KEY_SLOW,
    [CEC_OP_PLAY_MODE_PLAY_SLOW_FWD_MED] = KEY_SLOW,
    [CEC_OP_PLAY_MODE_PLAY_SLOW_FWD_MAX] = KEY_SLOW,
    [CEC_OP_PLAY_MODE_PLAY_SLOW_REV_MIN] = KEY_SLOWREVERSE,
    [CEC_OP_PLAY_MODE_PLAY_SLOW_REV_MED] = KEY_SLOWREVERSE,
    [CEC_OP_PLAY_MODE_PLAY_SLOW_REV_MAX] = KEY_SLOWREVERSE,
};

uint16_t tdad_cec_key_to_linux(uint8_t code)
{
    return by_code[code];
}

uint16_t tdad_cec_play_mode_to_linux(uint8_t mode)
{
    return by_play_mode[mode];
}

static void refuse_name(const char *text, GError **error)
{
    g_autofree char *start = g_strndup(text, 64);
    g_autofree char *shown = tdad_text_escape(start);
    g_autofree char *nearest = tdad_key_nearest_name(start);
    const bool linux_form = g_ascii_strncasecmp(text, "KEY_", 4) == 0;
    uint16_t key;

    if (!linux_form)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "'%s' is not a known CEC key; the nearest is %s", shown, nearest);
    else if (tdad_key_parse(text, &key, error))
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT, "CEC has no key for %s",
                    tdad_key_name(key));
}

bool tdad_cec_key_parse(const char *text, uint8_t *code, GError **error)
{
    int64_t number;

    if (g_ascii_strncasecmp(text, "0x", 2) == 0 && tdad_text_parse_number(text, &number, NULL) &&
        number <= UINT8_MAX) {
        *code = (uint8_t)number;
        return true;
    }
    if (tdad_key_find_cec_code(text, code))
        return true;
    refuse_name(text, error);
    return false;
}
