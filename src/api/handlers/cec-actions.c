/* The handlers of org.tdad.Cec1 for high-level actions, such as Wake, SendKey and ChangeVolume. */
#include "api/handlers/cec-device.h"
#include "cec/protocol/key-words.h"

/* Returns true if the action has succeeded. Otherwise it answers `call` with the error. */
static bool succeeded(GObject *actions, GAsyncResult *result, TdadCall *call,
                      TdadCecOutcome *outcome)
{
    g_autoptr(GError) error = NULL;

    if (tdad_cec_action_finish(TDAD_CEC_ACTIONS(actions), result, outcome, &error))
        return true;
    tdad_call_finish(call, error);
    return false;
}

static void return_nothing(GObject *actions, GAsyncResult *result, gpointer call)
{
    if (succeeded(actions, result, call, NULL))
        tdad_call_finish(call, NULL);
}

static void return_confirmed(GObject *actions, GAsyncResult *result, gpointer call)
{
    TdadCecOutcome outcome;

    if (succeeded(actions, result, call, &outcome))
        tdad_call_return(call, "(b)", (gboolean)outcome.confirmed);
}

static void return_path(GObject *actions, GAsyncResult *result, gpointer call)
{
    TdadCecOutcome outcome;

    if (succeeded(actions, result, call, &outcome))
        tdad_call_return(call, "(q)", outcome.path);
}

static void return_power(GObject *actions, GAsyncResult *result, gpointer call)
{
    TdadCecOutcome outcome;

    if (!succeeded(actions, result, call, &outcome))
        return;

    const char *name = tdad_cec_value_name(tdad_cec_power_states, outcome.power);

    tdad_call_return(call, "(s)", name ? name : "unknown");
}

static void return_audio(GObject *actions, GAsyncResult *result, gpointer call)
{
    TdadCecOutcome outcome;
    GVariantBuilder record;

    if (!succeeded(actions, result, call, &outcome))
        return;
    g_variant_builder_init(&record, G_VARIANT_TYPE_VARDICT);
    g_variant_builder_add(&record, "{sv}", "address", g_variant_new_byte(outcome.address));
    if (outcome.audio_known && outcome.volume <= TDAD_CEC_VOLUME_MAX)
        g_variant_builder_add(&record, "{sv}", "volume", g_variant_new_byte(outcome.volume));
    if (outcome.audio_known)
        g_variant_builder_add(&record, "{sv}", "muted", g_variant_new_boolean(outcome.muted));
    tdad_call_return(call, "(a{sv})", &record);
}

static void return_system_audio(GObject *actions, GAsyncResult *result, gpointer call)
{
    TdadCecOutcome outcome;

    if (succeeded(actions, result, call, &outcome))
        tdad_call_return(call, "(s)",
                         tdad_cec_value_name(tdad_cec_off_on, outcome.system_audio) ?: "unknown");
}

static TdadCecCaller caller(TdadCall *call, GAsyncReadyCallback callback)
{
    return (TdadCecCaller){tdad_call_get_peer(call), callback, call};
}

static uint8_t get_address(TdadCall *call)
{
    uint8_t address;

    tdad_call_get(call, "(y)", &address);
    return address;
}

static void query_active_source(gpointer actions, TdadCall *call)
{
    tdad_cec_query_active_source(actions, caller(call, return_path));
}

static void take_input(gpointer actions, TdadCall *call)
{
    tdad_cec_take_input(actions, caller(call, return_nothing));
}

static void release_input(gpointer actions, TdadCall *call)
{
    tdad_cec_release_input(actions, caller(call, return_nothing));
}

static void switch_input(gpointer actions, TdadCall *call)
{
    uint16_t physical;

    tdad_call_get(call, "(q)", &physical);
    tdad_cec_switch_input(actions, caller(call, return_confirmed), physical);
}

static void wake(gpointer actions, TdadCall *call)
{
    tdad_cec_wake(actions, caller(call, return_nothing), get_address(call));
}

static void standby(gpointer actions, TdadCall *call)
{
    tdad_cec_standby(actions, caller(call, return_nothing), get_address(call));
}

static void query_power(gpointer actions, TdadCall *call)
{
    tdad_cec_query_power(actions, caller(call, return_power), get_address(call));
}

static void query_audio(gpointer actions, TdadCall *call)
{
    tdad_cec_query_audio(actions, caller(call, return_audio));
}

static void change_volume(gpointer actions, TdadCall *call)
{
    int32_t steps;

    tdad_call_get(call, "(i)", &steps);
    tdad_cec_change_volume(actions, caller(call, return_audio), steps);
}

static void set_volume(gpointer actions, TdadCall *call)
{
    uint8_t level;

    tdad_call_get(call, "(y)", &level);
    tdad_cec_set_volume(actions, caller(call, return_audio), level);
}

static void query_system_audio(gpointer actions, TdadCall *call)
{
    tdad_cec_query_system_audio(actions, caller(call, return_system_audio));
}

static void set_system_audio(gpointer actions, TdadCall *call)
{
    gboolean on;

    tdad_call_get(call, "(b)", &on);
    tdad_cec_set_system_audio(actions, caller(call, return_nothing), on);
}

static void set_mute(gpointer actions, TdadCall *call)
{
    gboolean muted;

    tdad_call_get(call, "(b)", &muted);
    tdad_cec_set_mute(actions, caller(call, return_audio), muted);
}

static void toggle_mute(gpointer actions, TdadCall *call)
{
    tdad_cec_toggle_mute(actions, caller(call, return_audio));
}

static void send_named_keys(gpointer actions, TdadCall *call, uint8_t address,
                            const char *const *keys, uint32_t hold_msec)
{
    g_autoptr(GError) error = NULL;
    uint8_t codes[TDAD_CEC_KEYS_MAX];
    size_t count = 0;

    /*
     * Keys beyond the limit are counted but not stored. The action then fails because there are too
     * many.
     */
    for (; keys[count]; count++) {
        if (count < G_N_ELEMENTS(codes) &&
            !tdad_cec_key_parse(keys[count], &codes[count], &error)) {
            tdad_call_finish(call, error);
            return;
        }
    }
    tdad_cec_send_keys(actions, caller(call, return_nothing), address, codes, count,
                       hold_msec * TDAD_MSEC);
}

static void send_key(gpointer actions, TdadCall *call)
{
    uint8_t address;
    uint32_t hold_msec;
    const char *key;

    tdad_call_get(call, "(y&su)", &address, &key, &hold_msec);
    send_named_keys(actions, call, address, (const char *const[]){key, NULL}, hold_msec);
}

static void send_keys(gpointer actions, TdadCall *call)
{
    g_autofree const char **keys = NULL;
    uint8_t address;
    uint32_t hold_msec;

    tdad_call_get(call, "(y^a&su)", &address, &keys, &hold_msec);
    send_named_keys(actions, call, address, keys, hold_msec);
}

static void press_key(gpointer actions, TdadCall *call)
{
    g_autoptr(GError) error = NULL;
    uint8_t address, code;
    const char *key;

    tdad_call_get(call, "(y&s)", &address, &key);
    if (tdad_cec_key_parse(key, &code, &error))
        tdad_cec_press_key(actions, caller(call, return_nothing), address, code);
    else
        tdad_call_finish(call, error);
}

static void release_key(gpointer actions, TdadCall *call)
{
    tdad_cec_release_key(actions, tdad_call_get_peer(call), get_address(call));
    tdad_call_finish(call, NULL);
}

static void show_osd_string(gpointer actions, TdadCall *call)
{
    const char *text;
    gboolean until_cleared;

    tdad_call_get(call, "(&sb)", &text, &until_cleared);

    const uint8_t display = until_cleared ? CEC_OP_DISP_CTL_UNTIL_CLEARED : CEC_OP_DISP_CTL_DEFAULT;

    tdad_cec_show_osd_string(actions, caller(call, return_nothing), text,
                             *text ? display : CEC_OP_DISP_CTL_CLEAR);
}

static const TdadHandlers handlers = {
    .interface = "org.tdad.Cec1",
    .bounds_own_calls = true,
    .methods =
        (const TdadMethod[]){
            {"TakeInput", take_input},
            {"ReleaseInput", release_input},
            {"SwitchInput", switch_input},
            {"QueryActiveSource", query_active_source},
            {"Wake", wake},
            {"Standby", standby},
            {"QueryPower", query_power},
            {"QueryAudio", query_audio},
            {"ChangeVolume", change_volume},
            {"SetVolume", set_volume},
            {"QuerySystemAudio", query_system_audio},
            {"SetSystemAudio", set_system_audio},
            {"SetMute", set_mute},
            {"ToggleMute", toggle_mute},
            {"SendKey", send_key},
            {"SendKeys", send_keys},
            {"PressKey", press_key},
            {"ReleaseKey", release_key},
            {"ShowOsdString", show_osd_string},
            {0},
        },
};

TdadExport *tdad_export_cec_actions(TdadRegistry *registry, const char *name,
                                    TdadCecActions *actions)
{
    return tdad_export_new(registry, name, &handlers, actions);
}
