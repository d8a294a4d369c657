/* tdactl replay: does to a simulated device what the world did to a recorded one. */
#include "tdactl/commands/recording.h"
#include "tdactl/events.h"

enum {
    NO_ADDRESS = 0xff
};

/* The settings that take the simulated devices off the wire, so that only recorded ones speak. */
static const char *const room[] = {"tv.present", "amp.present", "wire.strangers"};

typedef struct {
    Ctl *ctl;
    const CtlRecording *recording;
    uint8_t main_then; /* the box's main logical address in the recording */
    uint16_t own_then; /* a bit for each address that it had */
    uint8_t main_now;
    uint16_t panel_keys; /* a bit for each that is held down */
    int64_t origin;      /* g_get_monotonic_time() at the recording's 0 */
    char *room_before[G_N_ELEMENTS(room)];
    int64_t played;
    int64_t refused;
} Player;

static bool set(Player *player, const char *name, const char *value, GError **error)
{
    return ctl_do(player->ctl, "Simulator1.Set", g_variant_new("(ss)", name, value), error);
}

static uint8_t first_address(GVariant *addresses)
{
    uint8_t address = NO_ADDRESS;

    if (g_variant_n_children(addresses) > 0)
        g_variant_get_child(addresses, 0, "y", &address);
    return address;
}

static void follow_addresses(Player *player, const TdadEvent *event)
{
    g_autoptr(GVariant) addresses = ctl_event_value(event, "LogicalAddresses");

    if (!addresses)
        return;
    player->main_then = first_address(addresses);
    player->own_then = 0;
    for (size_t i = 0; i < g_variant_n_children(addresses); i++)
        player->own_then |=
            (uint16_t)(1U << (((const uint8_t *)g_variant_get_data(addresses))[i] & 15));
}

/* Each of these leaves *acted false for an event that was an effect, rather than a cause. */
static bool play_message(Player *player, const TdadEvent *event, bool *acted, GError **error)
{
    TdadCecMessage message;

    if (!ctl_event_message(event, &message))
        return true;

    const uint8_t from = tdad_cec_initiator(&message);

    if (from != CEC_LOG_ADDR_UNREGISTERED && player->own_then >> from & 1)
        return true;
    /* The two boxes may have been given each other's addresses, so swap them. */
    if (player->main_then < CEC_LOG_ADDR_BROADCAST && player->main_now < CEC_LOG_ADDR_BROADCAST) {
        const uint8_t to = tdad_cec_destination(&message);

        message.bytes[0] = (uint8_t)((from == player->main_now ? player->main_then : from) << 4 |
                                     (to == player->main_then ? player->main_now : to));
    }
    *acted = true;
    return ctl_do(player->ctl, "Simulator1.Send",
                  g_variant_new("(@ay)", tdad_cec_message_to_variant(&message)), error);
}

static bool play_infrared(Player *player, const TdadEvent *event, bool *acted, GError **error)
{
    const char *protocol;
    uint8_t address;
    uint8_t command;
    gboolean toggle;

    *acted = true;
    g_variant_get(event->values, "(&syybt)", &protocol, &address, &command, &toggle, NULL);
    return ctl_do(player->ctl, "Simulator1.SendInfrared",
                  g_variant_new("(syyb)", protocol, address, command, toggle), error);
}

static bool set_panel_key(Player *player, uint8_t key, bool pressed, GError **error)
{
    if (!ctl_do(player->ctl, "Simulator1.SetPanelKey", g_variant_new("(yb)", key, pressed), error))
        return false;
    player->panel_keys &= (uint16_t) ~(1U << key);
    player->panel_keys |= (uint16_t)(pressed << key);
    return true;
}

static bool play_panel_key(Player *player, const TdadEvent *event, bool *acted, GError **error)
{
    uint8_t key;
    gboolean pressed;

    *acted = true;
    g_variant_get(event->values, "(ybt)", &key, &pressed, NULL);
    return set_panel_key(player, key, pressed, error);
}

static bool play_fault(Player *player, const TdadEvent *event, bool *acted, GError **error)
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
        *acted = g_str_equal(kind, faults[i][0]);
        if (*acted)
            return set(player, faults[i][1], faults[i][2], error);
    }
    return true;
}

static bool play_change(Player *player, const TdadEvent *event, bool *acted, GError **error)
{
    const char *text;
    gboolean connected;

    *acted = true;
    if (g_variant_lookup(event->values, "Connected", "b", &connected))
        return set(player, "cable.plugged", connected ? "yes" : "no", error);
    if (g_variant_lookup(event->values, "PowerSource", "&s", &text))
        return set(player, "chip.power", text, error);
    *acted = false;
    return true;
}

static bool play(Player *player, const TdadEvent *event, bool *acted, GError **error)
{
    static const struct {
        const char *signal;
        bool (*play)(Player *player, const TdadEvent *event, bool *acted, GError **error);
    } causes[] = {
        {"Cec1.MessageReceived", play_message},
        {"Infrared1.Received", play_infrared},
        {"Panel1.KeyChanged", play_panel_key},
        {"Device1.ChipError", play_fault},
    };

    follow_addresses(player, event);
    if (event->kind == TDAD_EVENT_PROPERTIES)
        return play_change(player, event, acted, error);
    for (size_t i = 0; i < G_N_ELEMENTS(causes); i++)
        if (ctl_event_is(event, causes[i].signal))
            return causes[i].play(player, event, acted, error);
    return true;
}

/* Passes over the device's own events until the deadline, or Ctrl-C. */
static bool idle(Player *player, int64_t deadline, GError **error)
{
    g_autoptr(GError) end = NULL;

    for (const TdadEvent *event; (event = ctl_next_event(player->ctl, deadline, &end));) {
        g_autoptr(GVariant) addresses = ctl_event_value(event, "LogicalAddresses");

        if (addresses)
            player->main_now = first_address(addresses);
    }
    if (g_error_matches(end, TDAD_ERROR, TDAD_ERROR_TIMEOUT))
        return true;
    g_propagate_error(error, g_steal_pointer(&end));
    return false;
}

static bool reach(Player *player, int64_t at, GError **error)
{
    const int64_t gap = player->origin + at - g_get_monotonic_time();

    if (ctl_flag(player->ctl, "fast") && gap > 0) {
        player->origin -= gap;
        if (!ctl_do(player->ctl, "Simulator1.AdvanceTime", g_variant_new("(t)", (guint64)gap),
                    error))
            return false;
    }
    return idle(player, player->origin + at, error);
}

static bool play_all(Player *player, GError **error)
{
    const GArray *events = player->recording->events;

    player->origin = g_get_monotonic_time();
    for (unsigned i = 0; i < events->len; i++) {
        const CtlRecorded *recorded = &g_array_index(events, CtlRecorded, i);
        g_autoptr(GError) refusal = NULL;
        bool acted = false;

        if (!reach(player, recorded->at, error))
            return false;
        if (play(player, &recorded->event, &acted, &refusal)) {
            player->played += acted;
        } else if (refusal->domain == TDAD_ERROR) {
            ctl_note(player->ctl, "tdactl: line %u: %s", recorded->line, refusal->message);
            player->refused++;
        } else {
            g_propagate_error(error, g_steal_pointer(&refusal));
            return false;
        }
    }
    /* So that the chip takes in the last contact before the room returns. */
    return events->len == 0 ||
           reach(player, g_array_index(events, CtlRecorded, events->len - 1).at + 50 * TDAD_MSEC,
                 error);
}

/* "0+5": the TV, and whoever spoke or acknowledged in the recording. */
static char *list_strangers(const Player *player)
{
    const GArray *events = player->recording->events;
    GString *text = g_string_new("0");
    Player then = {0};
    unsigned present = 0;

    for (unsigned i = 0; i < events->len; i++) {
        const TdadEvent *event = &g_array_index(events, CtlRecorded, i).event;
        g_autoptr(GVariant) result = ctl_event_value(event, "result");
        TdadCecMessage message;

        follow_addresses(&then, event);
        if (!ctl_event_message(event, &message))
            continue;
        if (!result)
            present |= 1U << tdad_cec_initiator(&message) & ~then.own_then;
        else if (g_str_equal(g_variant_get_string(result, NULL), "ok"))
            present |= 1U << tdad_cec_destination(&message) & ~then.own_then;
    }
    for (unsigned address = 1; address < CEC_LOG_ADDR_BROADCAST; address++)
        if (present >> address & 1)
            g_string_append_printf(text, "+%u",
                                   address == player->main_now ? then.main_then & 15 : address);
    return g_string_free(text, FALSE);
}

static bool clear_room(Player *player, GError **error)
{
    g_autofree char *strangers = list_strangers(player);
    const char *const values[G_N_ELEMENTS(room)] = {"no", "no", strangers};

    for (size_t i = 0; i < G_N_ELEMENTS(room); i++) {
        g_autoptr(GVariant) results =
            ctl_call(player->ctl, "Simulator1.Get", g_variant_new("(s)", room[i]), error);

        if (!results)
            return false;
        g_variant_get(results, "(s)", &player->room_before[i]);
        if (!set(player, room[i], values[i], error))
            return false;
    }
    return true;
}

static void tidy_up(Player *player)
{
    for (uint8_t key = 0; key < 16; key++)
        if (player->panel_keys >> key & 1)
            set_panel_key(player, key, false, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(room); i++) {
        if (player->room_before[i])
            set(player, room[i], player->room_before[i], NULL);
        g_free(player->room_before[i]);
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
    Player player = {ctl, recording, .main_then = NO_ADDRESS};

    if (!recording || !ctl_device(ctl, "Simulator1", error) || !ctl_subscribe(ctl, error))
        return false;

    g_autoptr(GVariant) addresses = ctl_property(ctl, "Cec1.LogicalAddresses", error);

    if (!addresses)
        return false;
    player.main_now = first_address(addresses);
    warn_of_limits(ctl, recording);

    const bool good =
        (ctl_flag(ctl, "keep-room") || clear_room(&player, error)) && play_all(&player, error);

    tidy_up(&player);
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
        "Plays what came from outside, at the recorded times: CEC messages, infrared frames, panel "
        "keys, the cable, the power source and the chip's errors. What the box sent is not played; "
        "the daemon answers afresh. Messages go to the address that the box has now.\n"
        "Meanwhile the simulated TV and amplifier only acknowledge, so that no reply comes twice. "
        "A FILE of - is standard input.",
    .options = CTL_OPTIONS({"fast", NULL, "Advance the simulator's clock instead of waiting"},
                           {"keep-room", NULL, "Let the simulated TV and amplifier answer too"}),
    .examples = CTL_EXAMPLES({"tdactl --session replay bug.tdad",
                              "Play into a daemon that runs as 'tdad --session --simulate'"},
                             {"tdactl --session replay --fast bug.tdad", "The same at once"}),
    .run = run,
};
