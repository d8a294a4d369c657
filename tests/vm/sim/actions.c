/* Commands that simulate user actions and messages from other devices. */
#include "actions.h"

#include "base/text.h"
#include "sim/room/tv.h"
#include "sim/room/viewer.h"

#define HOLD_MAX_MSEC 3600000

/* Reads `count` bytes and an optional time in milliseconds, all separated by commas. */
static bool parse_press(const char *value, uint8_t *bytes, size_t count, int64_t *hold,
                        GError **error)
{
    g_auto(GStrv) words = g_strsplit(value, ",", -1);
    const size_t length = g_strv_length(words);

    *hold = 0;
    if (length != count && length != count + 1)
        return sim_setting_refuse(error, "give %zu or %zu numbers", count, count + 1);
    for (size_t i = 0; i < length; i++) {
        const int64_t limit = i < count ? UINT8_MAX : HOLD_MAX_MSEC;
        int64_t number = 0;

        if (!tdad_text_parse_number(words[i], &number, error))
            return false;
        if (number < 0 || number > limit)
            return sim_setting_refuse(error, "%s is not in 0..%" G_GINT64_FORMAT, words[i], limit);
        if (i < count)
            bytes[i] = (uint8_t)number;
        else
            *hold = number * TDAD_MSEC;
    }
    return true;
}

static SimViewer *get_viewer(SimBoard *board, GError **error)
{
    if (sim_chip_get_model(sim_board_get_chip(board)) == SIM_TDA9951)
        return sim_board_get_viewer(board);
    sim_setting_refuse(error, "only a TDA9951 has infrared and panel keys");
    return NULL;
}

static bool press_infrared(SimBoard *board, bool rc6, const char *value, GError **error)
{
    SimViewer *viewer = get_viewer(board, error);
    uint8_t code[2] = {0};
    int64_t hold = 0;

    if (!viewer || !parse_press(value, code, G_N_ELEMENTS(code), &hold, error))
        return false;
    if (!rc6 && (code[0] > 31 || code[1] > 127))
        return sim_setting_refuse(error, "RC5 has addresses to 31 and commands to 127");
    sim_viewer_press_infrared(viewer, rc6, code[0], code[1], hold);
    return true;
}

static bool press_rc5(gpointer board, const char *value, GError **error)
{
    return press_infrared(board, false, value, error);
}

static bool press_rc6(gpointer board, const char *value, GError **error)
{
    return press_infrared(board, true, value, error);
}

static bool press_panel(gpointer board, const char *value, GError **error)
{
    SimViewer *viewer = get_viewer(board, error);
    uint8_t key = 0;
    int64_t hold = 0;

    if (!viewer || !parse_press(value, &key, 1, &hold, error))
        return false;
    if (key < 1 || key > SIM_KEY_COUNT)
        return sim_setting_refuse(error, "the keys are 1..%d", SIM_KEY_COUNT);
    sim_viewer_press_key(viewer, key, hold);
    return true;
}

static bool press_tv(gpointer board, const char *value, GError **error)
{
    uint8_t code = 0;
    int64_t hold = 0;

    return parse_press(value, &code, 1, &hold, error) &&
           sim_tv_press_key(sim_board_get_tv(board), code, hold, error);
}

static bool send_message(gpointer board, const char *value, GError **error)
{
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(value, error);
    SimMessage message = {0};

    if (!bytes)
        return false;
    if (bytes->len < 1 || bytes->len > SIM_MESSAGE_MAX)
        return sim_setting_refuse(error, "a message has 1..%d bytes", SIM_MESSAGE_MAX);
    message.length = (uint8_t)bytes->len;
    memcpy(message.bytes, bytes->data, bytes->len);
    sim_board_send(board, &message, NULL, NULL);
    return true;
}

void rig_actions_add_settings(SimBoard *board, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"press.rc5", "Presses a key of an RC5 remote", "ADDRESS,COMMAND[,MSEC]", .set = press_rc5},
        {"press.rc6", "Presses a key of an RC6 remote", "ADDRESS,COMMAND[,MSEC]", .set = press_rc6},
        {"press.panel", "Presses a key of the panel", "KEY[,MSEC]", .set = press_panel},
        {"press.tv", "Presses a key of the TV's remote", "CODE[,MSEC]", .set = press_tv},
        {"send", "Sends as the device in the header", "HEX", .set = send_message},
        {0},
    };

    sim_settings_add(settings, table, board);
}
