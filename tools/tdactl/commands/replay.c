/* tdactl replay: feeds a recording's inputs, such as messages and keys, to a simulated device. */
#include "tdactl/commands/recording.h"
#include "tdactl/events.h"

enum {
    NO_ADDRESS = 0xff
};

/*
 * The simulator settings that are changed during a replay. The simulated TV and amplifier are
 * removed, and the recorded devices' addresses only acknowledge, so that all messages come from the
 * recording.
 */
static const char *const room_settings[] = {"tv.present", "amp.present", "wire.strangers"};

typedef struct {
    Ctl *ctl;
    const CtlRecording *recording;
    uint8_t recorded_primary;    /* the box's primary logical address in the recording */
    uint16_t recorded_addresses; /* a bit for each address of the box in the recording */
    uint8_t current_primary;
    uint16_t panel_keys; /* a bit for each panel key that is held down */
    int64_t origin;      /* the monotonic time that corresponds to the start of the recording */
    char *saved_room_settings[G_N_ELEMENTS(room_settings)];
    int64_t played;
    int64_t refused;
} Player;

static bool set_setting(Player *player, const char *name, const char *value, GError **error)
{
    return ctl_call_void(player->ctl, "Simulator1.Set", g_variant_new("(ss)", name, value), error);
}

static uint8_t first_address(GVariant *addresses)
{
    uint8_t address = NO_ADDRESS;

    if (g_variant_n_children(addresses) > 0)
        g_variant_get_child(addresses, 0, "y", &address);
    return address;
}

static void track_recorded_addresses(Player *player, const TdadEvent *event)
{
    g_autoptr(GVariant) addresses = ctl_event_value(event, "LogicalAddresses");

    if (!addresses)
        return;
    player->recorded_primary = first_address(addresses);
    player->recorded_addresses = 0;
    for (size_t i = 0; i < g_variant_n_children(addresses); i++)
        player->recorded_addresses |=
            (uint16_t)(1U << (((const uint8_t *)g_variant_get_data(addresses))[i] & 15));
}

/*
 * Each play function sets *played if it fed the event to the simulator. It skips an event that the
 * recorded daemon caused itself, because the running daemon will produce that again.
 */
static bool play_message(Player *player, const TdadEvent *event, bool *played, GError **error)
{
    TdadCecMessage message;

    if (!ctl_event_message(event, &message))
        return true;

    const uint8_t from = tdad_cec_initiator(&message);

    if (from != CEC_LOG_ADDR_UNREGISTERED && player->recorded_addresses >> from & 1)
        return true;
    /*
     * The box may have a different logical address than in the recording, so swap the recorded
     * address and the current one.
     */
    if (player->recorded_primary < CEC_LOG_ADDR_BROADCAST &&
        player->current_primary < CEC_LOG_ADDR_BROADCAST) {
        const uint8_t to = tdad_cec_destination(&message);

        message.bytes[0] =
            (uint8_t)((from == player->current_primary ? player->recorded_primary : from) << 4 |
                      (to == player->recorded_primary ? player->current_primary : to));
    }
    *played = true;
    return ctl_call_void(player->ctl, "Simulator1.Send",
                         g_variant_new("(@ay)", tdad_cec_message_to_variant(&message)), error);
}

static bool play_infrared(Player *player, const TdadEvent *event, bool *played, GError **error)
{
    const char *protocol;
    uint8_t address;
    uint8_t command;
    gboolean toggle;

    *played = true;
    g_variant_get(event->values, "(&syybt)", &protocol, &address, &command, &toggle, NULL);
    return ctl_call_void(player->ctl, "Simulator1.SendInfrared",
                         g_variant_new("(syyb)", protocol, address, command, toggle), error);
}

static bool set_panel_key(Player *player, uint8_t key, bool pressed, GError **error)
{
    if (!ctl_call_void(player->ctl, "Simulator1.SetPanelKey", g_variant_new("(yb)", key, pressed),
                       error))
        return false;
    player->panel_keys &= (uint16_t) ~(1U << key);
    player->panel_keys |= (uint16_t)(pressed << key);
    return true;
}

static bool play_panel_key(Player *player, const TdadEvent *event, bool *played, GError **error)
{
    uint8_t key;
    gboolean pressed;

    *played = true;
    g_variant_get(event->values, "(ybt)", &key, &pressed, NULL);
    return set_panel_key(player, key, pressed, error);
}

static bool play_fault(Player *player, const TdadEvent *event, bool *played, GError **error)
{
    static const char *const faults[][3] = {
        {"watchdog-reset", "fault.watchdog", "reported"},
        {"settings-lost", "fault.watchdog", "silent"},
        {"message-too-long", "fault.error", "2"},
        {"overrun", "fault.error", "3"},
    };
    const char *kind;

    g_variant_get(event->values, "(&s)", &kind);
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        *played = g_str_equal(kind, faults[i][0]);
        if (*played)
            return set_setting(player, faults[i][1], faults[i][2], error);
    }
    return true;
}

static bool play_change(Player *player, const TdadEvent *event, bool *played, GError **error)
{
    const char *text;
    gboolean connected;

    *played = true;
    if (g_variant_lookup(event->values, "Connected", "b", &connected))
        return set_setting(player, "cable.plugged", connected ? "yes" : "no", error);
    if (g_variant_lookup(event->values, "PowerSource", "&s", &text))
        return set_setting(player, "chip.power", text, error);
    *played = false;
    return true;
}

static bool play(Player *player, const TdadEvent *event, bool *played, GError **error)
{
    static const struct {
        const char *signal;
        bool (*play)(Player *player, const TdadEvent *event, bool *played, GError **error);
    } inputs[] = {
        {"Cec1.MessageReceived", play_message},
        {"Infrared1.Received", play_infrared},
        {"Panel1.KeyChanged", play_panel_key},
        {"Device1.ChipError", play_fault},
    };

    track_recorded_addresses(player, event);
    if (event->kind == TDAD_EVENT_PROPERTIES)
        return play_change(player, event, played, error);
    for (size_t i = 0; i < G_N_ELEMENTS(inputs); i++)
        if (ctl_event_is(event, inputs[i].signal))
            return inputs[i].play(player, event, played, error);
    return true;
}

/*
 * Waits until the deadline or Ctrl-C. The simulated device's events are discarded, except to track
 * its logical address.
 */
static bool skip_events_until(Player *player, int64_t deadline, GError **error)
{
    g_autoptr(GError) end = NULL;

    for (const TdadEvent *event; (event = ctl_next_event(player->ctl, deadline, &end));) {
        g_autoptr(GVariant) addresses = ctl_event_value(event, "LogicalAddresses");

        if (addresses)
            player->current_primary = first_address(addresses);
    }
    if (g_error_matches(end, TDAD_ERROR, TDAD_ERROR_TIMEOUT))
        return true;
    g_propagate_error(error, g_steal_pointer(&end));
    return false;
}

static bool wait_until(Player *player, int64_t at, GError **error)
{
    const int64_t gap = player->origin + at - g_get_monotonic_time();

    if (ctl_flag(player->ctl, "fast") && gap > 0) {
        player->origin -= gap;
        if (!ctl_call_void(player->ctl, "Simulator1.AdvanceTime",
                           g_variant_new("(t)", (guint64)gap), error))
            return false;
    }
    return skip_events_until(player, player->origin + at, error);
}

static bool play_all(Player *player, GError **error)
{
    const GArray *events = player->recording->events;

    player->origin = g_get_monotonic_time();
    for (unsigned i = 0; i < events->len; i++) {
        const CtlRecordedEvent *recorded = &g_array_index(events, CtlRecordedEvent, i);
        g_autoptr(GError) cause = NULL;
        bool played = false;

        if (!wait_until(player, recorded->at, error))
            return false;
        if (play(player, &recorded->event, &played, &cause)) {
            player->played += played;
        } else if (cause->domain == TDAD_ERROR) {
            ctl_note(player->ctl, "tdactl: line %u: %s", recorded->line, cause->message);
            player->refused++;
        } else {
            g_propagate_error(error, g_steal_pointer(&cause));
            return false;
        }
    }
    /* Wait 50 ms more, so that the chip detects the last key before the settings are restored. */
    return events->len == 0 ||
           wait_until(player,
                      g_array_index(events, CtlRecordedEvent, events->len - 1).at + 50 * TDAD_MSEC,
                      error);
}

/*
 * Returns a value for wire.strangers, such as "0+5": the addresses of the TV and of every other
 * device that sent or acknowledged a message in the recording.
 */
static char *list_recorded_devices(const Player *player)
{
    const GArray *events = player->recording->events;
    GString *text = g_string_new("0");
    Player recorded = {0};
    unsigned present = 0;

    for (unsigned i = 0; i < events->len; i++) {
        const TdadEvent *event = &g_array_index(events, CtlRecordedEvent, i).event;
        g_autoptr(GVariant) result = ctl_event_value(event, "result");
        TdadCecMessage message;

        track_recorded_addresses(&recorded, event);
        if (!ctl_event_message(event, &message))
            continue;
        if (!result)
            present |= 1U << tdad_cec_initiator(&message) & ~recorded.recorded_addresses;
        else if (g_str_equal(g_variant_get_string(result, NULL), "ok"))
            present |= 1U << tdad_cec_destination(&message) & ~recorded.recorded_addresses;
    }
    for (unsigned address = 1; address < CEC_LOG_ADDR_BROADCAST; address++)
        if (present >> address & 1)
            g_string_append_printf(
                text, "+%u",
                address == player->current_primary ? recorded.recorded_primary & 15 : address);
    return g_string_free(text, FALSE);
}

static bool silence_room(Player *player, GError **error)
{
    g_autofree char *present = list_recorded_devices(player);
    const char *const values[G_N_ELEMENTS(room_settings)] = {"no", "no", present};

    for (size_t i = 0; i < G_N_ELEMENTS(room_settings); i++) {
        g_autoptr(GVariant) results =
            ctl_call(player->ctl, "Simulator1.Get", g_variant_new("(s)", room_settings[i]), error);

        if (!results)
            return false;
        g_variant_get(results, "(s)", &player->saved_room_settings[i]);
        if (!set_setting(player, room_settings[i], values[i], error))
            return false;
    }
    return true;
}

static void restore_simulator(Player *player)
{
    for (uint8_t key = 0; key < 16; key++)
        if (player->panel_keys >> key & 1)
            set_panel_key(player, key, false, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(room_settings); i++) {
        if (player->saved_room_settings[i])
            set_setting(player, room_settings[i], player->saved_room_settings[i], NULL);
        g_free(player->saved_room_settings[i]);
    }
}

static void warn_of_limits(Ctl *ctl, const CtlRecording *recording)
{
    if (recording->masked)
        ctl_note(ctl, "Keys are masked in this recording, so all play as the same key.");
    if (recording->cut_short)
        ctl_note(ctl, "The last line is incomplete, and is left out.");
    if (recording->unknown > 0)
        ctl_note(ctl, "Events that only a later release knows are left out: %u",
                 recording->unknown);
}

static bool run(Ctl *ctl, GError **error)
{
    const char *path = ctl_argument(ctl, 0);
    g_autoptr(CtlRecording) recording =
        ctl_recording_load(g_str_equal(path, "-") ? "/dev/stdin" : path, error);
    Player player = {ctl, recording, .recorded_primary = NO_ADDRESS};

    if (!recording || !ctl_device(ctl, "Simulator1", error) || !ctl_subscribe(ctl, error))
        return false;

    g_autoptr(GVariant) addresses = ctl_property(ctl, "Cec1.LogicalAddresses", error);

    if (!addresses)
        return false;
    player.current_primary = first_address(addresses);
    warn_of_limits(ctl, recording);

    const bool good =
        (ctl_flag(ctl, "keep-room") || silence_room(&player, error)) && play_all(&player, error);

    restore_simulator(&player);
    ctl_put_int(ctl_result(ctl), "played", player.played);
    ctl_put_int(ctl_result(ctl), "refused", player.refused);
    return good && (player.refused == 0 ||
                    ctl_fail(error, TDAD_ERROR_FAILED,
                             "some events could not be played; simulate the recorded model, with "
                             "the same configuration"));
}

const CtlCommand ctl_replay_command = {
    .name = "replay",
    .group = CTL_GROUP_DEBUG,
    .summary = "Play a recording into a simulated device",
    .usage = "FILE",
    .description =
        "Replays the inputs in a recording at their recorded times: received CEC messages, "
        "infrared frames, panel keys, changes of the cable and the power source, and chip errors. "
        "Messages that the box sent are not replayed; the daemon produces its own answers. "
        "Messages to the box are redirected to its current logical address.\n"
        "During the replay, the simulated TV and amplifier acknowledge messages but do not answer "
        "them, so that no reply arrives twice. A FILE of - is standard input.",
    .options = CTL_OPTIONS({"fast", NULL, "Advance the simulator's clock instead of waiting"},
                           {"keep-room", NULL, "Let the simulated TV and amplifier answer too"}),
    .examples = CTL_EXAMPLES(
        {"tdactl --session replay bug.tdad",
         "Play into a daemon that runs as 'tdad --session --simulate'"},
        {"tdactl --session replay --fast bug.tdad", "Replay without waiting between events"}),
    .run = run,
};
