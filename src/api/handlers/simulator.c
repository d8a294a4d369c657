/* The handlers of org.tdad.Simulator1. */
#include "api/handlers/simulator.h"

#include <string.h>

#include "base/signal.h"
#include "base/text.h"
#include "sim/room/tv.h"
#include "sim/room/viewer.h"

#define DAY (86400 * TDAD_SEC)
#define LONGEST_ADVANCE_DAYS 40
#define LONGEST_JUMP_DAYS 36525
#define LONGEST_HOLD_MSEC 3600000
#define PENDING_MAX 10000

/*
 * Simulated uptime is limited to 1000 years, so that every date that the daemon calculates is
 * valid.
 */
#define LATEST_INSTANT (365250 * DAY)

enum {
    RC5_LAST_ADDRESS = 31,
    RC5_LAST_COMMAND = 127
};

static TdadClock *clock_of(SimBoard *board)
{
    return sim_wire_get_clock(sim_board_get_wire(board));
}

static void handle_set(gpointer board, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    const char *name;
    const char *value;

    tdad_call_get(call, "(&s&s)", &name, &value);
    sim_board_set(board, name, value, &error);
    tdad_call_finish(call, error);
}

static void handle_get(gpointer board, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *value = NULL;
    const char *name;

    tdad_call_get(call, "(&s)", &name);
    value = sim_board_get(board, name, &error);
    if (value)
        tdad_call_return(call, "(s)", value);
    else
        tdad_call_finish(call, error);
}

static void handle_list_settings(gpointer board, TdadCall *call)
{
    g_autoptr(GPtrArray) settings = sim_settings_list(sim_board_get_settings(board));
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));

    for (unsigned i = 0; i < settings->len; i++) {
        const SimSetting *setting = settings->pdata[i];
        g_autofree char *value = sim_board_get(board, setting->name, NULL);

        g_variant_builder_add_parsed(&list,
                                     "{'name': <%s>, 'value': <%s>, 'allowed': <%s>, 'help': <%s>}",
                                     setting->name, value, setting->values, setting->help);
    }
    tdad_call_return(call, "(aa{sv})", &list);
}

static void on_sent(gpointer call, const SimMessage *message, SimWireResult result)
{
    static const struct {
        TdadError code;
        const char *cause;
    } failures[] = {
        [SIM_WIRE_NACK] = {TDAD_ERROR_NOT_ACKNOWLEDGED, "no device has that address"},
        [SIM_WIRE_DATA_NACK] = {TDAD_ERROR_DATA_NOT_ACKNOWLEDGED, "the receiver refused its data"},
        [SIM_WIRE_ARBITRATION_LOST] = {TDAD_ERROR_ARBITRATION_LOST, "it lost arbitration"},
        [SIM_WIRE_BIT_TIMING] = {TDAD_ERROR_BIT_TIMING, "a fault on the wire corrupted it"},
        [SIM_WIRE_LINE_BUSY] = {TDAD_ERROR_LINE_BUSY, "the line is held low"},
        [SIM_WIRE_CANCELLED] = {TDAD_ERROR_CANCELLED, "its sender was removed"},
    };
    g_autofree char *hex = tdad_text_format_hex(message->bytes, message->length);

    if (result == SIM_WIRE_OK)
        tdad_call_return(call, "()");
    else if (result == SIM_WIRE_NACK && sim_message_to(message) == SIM_BROADCAST)
        tdad_call_fail(call, TDAD_ERROR_REJECTED, "a device rejected the broadcast %s", hex);
    else
        tdad_call_fail(call, failures[result].code, "%s did not arrive: %s", hex,
                       failures[result].cause);
}

static bool check_wire_has_room(SimBoard *board, GError **error)
{
    if (sim_board_count_pending(board) < PENDING_MAX)
        return true;
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_QUEUE_FULL,
                "%d messages wait for the simulated wire; wait until they have been sent",
                PENDING_MAX);
    return false;
}

static void handle_send(gpointer board, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) array = NULL;
    SimMessage message = {0};
    const uint8_t *bytes;
    gsize length;

    tdad_call_get(call, "(@ay)", &array);
    bytes = g_variant_get_fixed_array(array, &length, 1);
    if (length < 1 || length > SIM_MESSAGE_MAX) {
        tdad_call_fail(call, TDAD_ERROR_INVALID_ARGUMENT,
                       "a message has 1 to %d bytes, and this one has %zu", SIM_MESSAGE_MAX,
                       length);
    } else if (!check_wire_has_room(board, &error)) {
        tdad_call_finish(call, error);
    } else {
        message.length = (uint8_t)length;
        memcpy(message.bytes, bytes, length);
        sim_board_send(board, &message, on_sent, call);
    }
}

static bool check_range(const char *name, uint32_t value, uint32_t min, uint32_t max,
                        GError **error)
{
    if (value >= min && value <= max)
        return true;
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT, "%s is %u; give %u to %u", name,
                value, min, max);
    return false;
}

static bool check_hold(uint32_t msec, GError **error)
{
    return check_range("holdMsec", msec, 0, LONGEST_HOLD_MSEC, error);
}

static bool check_tda9951(SimBoard *board, GError **error)
{
    if (sim_chip_get_model(sim_board_get_chip(board)) == SIM_TDA9951)
        return true;
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED,
                "a TDA9950 has no infrared and no panel keys; use --simulate=tda9951");
    return false;
}

static bool check_key(SimBoard *board, uint8_t key, GError **error)
{
    return check_tda9951(board, error) && check_range("key", key, 1, SIM_KEY_COUNT, error);
}

/* Checks the protocol's name and the address and command in `frame`, and sets frame->rc6. */
static bool check_infrared(SimBoard *board, const char *protocol, SimInfraredFrame *frame,
                           GError **error)
{
    if (!check_tda9951(board, error))
        return false;
    frame->rc6 = g_ascii_strcasecmp(protocol, "rc6") == 0;
    if (frame->rc6)
        return true;
    if (g_ascii_strcasecmp(protocol, "rc5") != 0) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "the chip decodes no such protocol; give rc5 or rc6");
        return false;
    }
    return check_range("an RC5 address", frame->address, 0, RC5_LAST_ADDRESS, error) &&
           check_range("an RC5 command", frame->command, 0, RC5_LAST_COMMAND, error);
}

static void handle_press_tv_key(gpointer board, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    uint8_t code;
    uint32_t hold;

    tdad_call_get(call, "(yu)", &code, &hold);
    if (check_hold(hold, &error) && check_wire_has_room(board, &error))
        sim_tv_press_key(sim_board_get_tv(board), code, hold * TDAD_MSEC, &error);
    tdad_call_finish(call, error);
}

static void handle_press_infrared(gpointer board, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    SimInfraredFrame frame;
    const char *protocol;
    uint32_t hold;

    tdad_call_get(call, "(&syyu)", &protocol, &frame.address, &frame.command, &hold);
    if (check_infrared(board, protocol, &frame, &error) && check_hold(hold, &error))
        sim_viewer_press_infrared(sim_board_get_viewer(board), frame.rc6, frame.address,
                                  frame.command, hold * TDAD_MSEC);
    tdad_call_finish(call, error);
}

static void handle_send_infrared(gpointer board, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    SimInfraredFrame frame;
    const char *protocol;
    gboolean toggle;

    tdad_call_get(call, "(&syyb)", &protocol, &frame.address, &frame.command, &toggle);
    frame.toggle = toggle;
    if (check_infrared(board, protocol, &frame, &error))
        sim_chip_receive_infrared(sim_board_get_chip(board), &frame);
    tdad_call_finish(call, error);
}

static void handle_press_panel_key(gpointer board, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    uint8_t key;
    uint32_t hold;

    tdad_call_get(call, "(yu)", &key, &hold);
    if (check_key(board, key, &error) && check_hold(hold, &error))
        sim_viewer_press_key(sim_board_get_viewer(board), key, hold * TDAD_MSEC);
    tdad_call_finish(call, error);
}

static void handle_set_panel_key(gpointer board, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    uint8_t key;
    gboolean pressed;

    tdad_call_get(call, "(yb)", &key, &pressed);
    if (check_key(board, key, &error))
        sim_viewer_set_key(sim_board_get_viewer(board), key, pressed);
    tdad_call_finish(call, error);
}

/*
 * Reads the call's duration argument. If it is too long, answers with an error and returns false.
 */
static bool get_duration(SimBoard *board, TdadCall *call, int max_days, int64_t *duration)
{
    uint64_t usec;

    tdad_call_get(call, "(t)", &usec);
    if (usec > (uint64_t)(max_days * DAY)) {
        tdad_call_fail(call, TDAD_ERROR_INVALID_ARGUMENT,
                       "usec is more than %d days, which is the limit", max_days);
        return false;
    }
    *duration = (int64_t)usec;
    if (tdad_clock_now(clock_of(board)) + *duration > LATEST_INSTANT) {
        tdad_call_fail(call, TDAD_ERROR_LIMIT_EXCEEDED,
                       "simulated time ends after 1000 years; restart the daemon");
        return false;
    }
    return true;
}

static void on_advanced(GObject *clock, GAsyncResult *result, gpointer call)
{
    g_autoptr(GError) error = NULL;

    tdad_clock_advance_finish(TDAD_CLOCK(clock), result, &error);
    tdad_call_finish(call, error);
}

static void handle_advance_time(gpointer board, TdadCall *call)
{
    int64_t duration;

    if (get_duration(board, call, LONGEST_ADVANCE_DAYS, &duration))
        tdad_clock_advance_async(clock_of(board), duration, on_advanced, call);
}

static void handle_jump_time(gpointer board, TdadCall *call)
{
    int64_t duration;

    if (!get_duration(board, call, LONGEST_JUMP_DAYS, &duration))
        return;
    tdad_clock_jump(clock_of(board), duration);
    /* Advancing by 0 lets the timers that have become due fire before the caller gets its reply. */
    tdad_clock_advance_async(clock_of(board), 0, on_advanced, call);
}

static void return_log(TdadCall *call, const SimLog *log)
{
    g_auto(GStrv) lines = sim_log_lines(log);

    tdad_call_return(call, "(^as)", lines);
}

static void handle_get_violations(gpointer board, TdadCall *call)
{
    return_log(call, sim_board_get_violations(board));
}

static void handle_clear_violations(gpointer board, TdadCall *call)
{
    sim_log_clear(sim_board_get_violations(board));
    tdad_call_return(call, "()");
}

static void handle_get_wire_log(gpointer board, TdadCall *call)
{
    return_log(call, sim_board_get_wire_log(board));
}

static void handle_get_i2c_log(gpointer board, TdadCall *call)
{
    return_log(call, sim_board_get_i2c_log(board));
}

static void handle_clear_logs(gpointer board, TdadCall *call)
{
    sim_log_clear(sim_board_get_wire_log(board));
    sim_log_clear(sim_board_get_i2c_log(board));
    tdad_call_return(call, "()");
}

static void on_display_changed(TdadExport *export, SimChip *chip)
{
    size_t length;
    const uint8_t *bytes = sim_chip_get_display(chip, &length);

    tdad_export_emit(export, "DisplayChanged", "(@ay)",
                     g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, bytes, length, 1));
}

TdadExport *tdad_export_simulator(TdadRegistry *registry, const char *device, SimBoard *board)
{
    static const TdadCallLimits send_limits = {"simulated messages", TDAD_GENERAL_CALLS_RUNNING,
                                               PENDING_MAX};
    static const TdadCallLimits time_limits = {"changes of simulated time", 1024, 1024};
    static const TdadMethod methods[] = {
        {"Set", handle_set},
        {"Get", handle_get},
        {"ListSettings", handle_list_settings},
        {"Send", handle_send, &send_limits},
        {"PressTvKey", handle_press_tv_key},
        {"PressInfrared", handle_press_infrared},
        {"SendInfrared", handle_send_infrared},
        {"PressPanelKey", handle_press_panel_key},
        {"SetPanelKey", handle_set_panel_key},
        {"AdvanceTime", handle_advance_time, &time_limits},
        {"JumpTime", handle_jump_time, &time_limits},
        {"GetViolations", handle_get_violations},
        {"ClearViolations", handle_clear_violations},
        {"GetWireLog", handle_get_wire_log},
        {"GetI2cLog", handle_get_i2c_log},
        {"ClearLogs", handle_clear_logs},
        {0},
    };
    static const TdadHandlers handlers = {"org.tdad.Simulator1", methods, .bounds_own_calls = true};
    TdadExport *export = tdad_export_new(registry, device, &handlers, board);

    TDAD_LISTEN(sim_board_get_chip(board), "display-changed", on_display_changed, export);
    return export;
}
