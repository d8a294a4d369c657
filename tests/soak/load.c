/* The random load: client calls, messages from the TV, and presses of remote and panel keys. */
#include "soak.h"

#include "api/schema.h"

enum {
    CALLS_PER_CLIENT = 3,
    /* The line carries about ten messages a second, so only some clients may fill it. */
    LINE_CLIENTS = 4,
};

typedef enum {
    ANY,
    LINE,  /* waits for the CEC line */
    PANEL, /* needs a TDA9951 */
    SLEEP, /* may begin Standby, so belongs in the rounds that allow it */
} Need;

typedef struct {
    Need need;
    int32_t weight;
    const char *member;
    const char *arguments;
    void (*perform)(Soak *soak, SoakClient *client); /* in place of a plain call */
} Action;

static void transmit(Soak *soak, SoakClient *client)
{
    soak_transmit(soak, client);
}

static void send_from_tv(Soak *soak, SoakClient *client)
{
    if (sim_board_count_pending(soak->board) < 2)
        soak_send_from_tv(soak);
}

static void reconnect(Soak *soak, SoakClient *client)
{
    g_autoptr(TdadPeer) old = client->peer;

    soak_trace(soak, "%s leaves", tdad_peer_get_name(old));
    client->peer = tdad_peer_new(tdad_peer_get_name(old));
    tdad_peer_leave(old);
}

static void set_time(Soak *soak, SoakClient *client)
{
    g_autofree char *time =
        g_strdup_printf("%" G_GINT64_FORMAT, tdad_clock_wall(soak->environment.clock) / TDAD_SEC +
                                                 soak_random_between(soak, -3, 3));

    soak_call(soak, client, "Clock1.SetTime", time, NULL, 0);
}

static void on_entered(Soak *soak, unsigned tag, const GError *error)
{
    soak->entering--;
}

static void enter_standby(Soak *soak, SoakClient *client)
{
    soak->entering++;
    soak_call(soak, client, "Standby1.Enter", "", on_entered, 0);
}

static void press_standby_key(Soak *soak, SoakClient *client)
{
    soak->standby_allowed = MAX(soak->standby_allowed, soak_now(soak) + TDAD_SEC);
    soak_call(soak, client, "Simulator1.PressPanelKey", "10, 100", NULL, 0);
}

static const Action actions[] = {
    {ANY, 6, "Device1.GetCounters", ""},
    {PANEL, 1, "Device1.Reset", "false"}, /* unconfirmed, so it must never reset the chip */
    {ANY, 3, .perform = reconnect},
    {LINE, 60, "Cec1.Transmit", .perform = transmit},
    {LINE, 9, "Cec1.Request", "[0x4{0|5|b}, 0x8f], 0x90, {0..1500}"},
    {LINE, 6, "Cec1.Poll", "{0..14}"},
    {LINE, 2, "Cec1.CheckAddress", "{4|4|3|15}"},
    {LINE, 4, "Cec1.ClaimAddress", "{0|1|3|9}"},
    {ANY, 4, "Cec1.ReleaseAddress", "{1|3|9}"},
    {ANY, 6, "Cec1.JoinAddress", "{1|4|8|15}, 0x{1000|2000|ffff}"},
    {ANY, 1, "Cec1.LeaveAddress", ""},
    {LINE, 4, "Cec1.TransmitJoined", "[0x1{0|5}, {0x8f|0x04|0x46}], 1"},
    {LINE, 2, "Cec1.TransmitJoined", "[0x1f, {0x82|0x84|0x85}, 0x10, 0x00, 0x01], 2"},
    {LINE, 2, "Cec1.TakeInput", ""},
    {LINE, 1, "Cec1.ReleaseInput", ""},
    {LINE, 1, "Cec1.SwitchInput", "0x{1|2|3}000"},
    {LINE, 2, "Cec1.Wake", "{0|5}"},
    {LINE, 1, "Cec1.Standby", "{0|5|15}"},
    {LINE, 2, "Cec1.QueryPower", "{0|5|11}"},
    {LINE, 1, "Cec1.QueryActiveSource", ""},
    {LINE, 1, "Cec1.QueryAudio", ""},
    {LINE, 1, "Cec1.ChangeVolume", "{-2|1|2}"},
    {LINE, 1, "Cec1.SetVolume", "{28..33}"},
    {LINE, 1, "Cec1.QuerySystemAudio", ""},
    {LINE, 1, "Cec1.SetSystemAudio", "{true|false}"},
    {ANY, 1, "Cec1.SetAudioStatus", "{0..101}, {true|false}"},
    {LINE, 1, "Cec1.SendKeys", "{0|5}, ['1', '2'], 0"},
    {LINE, 1, "Cec1.SetMute", "{true|false}"},
    {LINE, 1, "Cec1.ToggleMute", ""},
    {LINE, 3, "Cec1.SendKey", "{0|5}, '{up|select}', {0|0|700}"},
    {LINE, 2, "Cec1.PressKey", "{0|5}, 'down'"},
    {LINE, 4, "Cec1.ReleaseKey", "{0|5}"},
    {LINE, 1, "Cec1.ShowOsdString", "'Take {1..99}', {true|false}"},
    {LINE, 1, "Cec1.SetOsdName", "'Box {1..9}'"},
    {LINE, 1, "Cec1.SetPowerStatus", "'{on|on|standby|to-on}'"},
    {ANY, 2, "Cec1.SetDeckStatus", "'{play|stop|still}'"},
    {LINE, 1, "Cec1.SetMenuActive", "{true|false}"},
    {ANY, 2, "Cec1.ClaimOpcode", "{0x8f|0x46|0x89}"},
    {ANY, 2, "Cec1.ReleaseOpcode", "{0x8f|0x46|0x89}"},
    {LINE, 1, "Cec1.Scan", ""},
    {ANY, 1, "Port1.SetPower", "'on'"},
    {ANY, 1, "Port1.ReadEdid", ""},
    {ANY, 5, .perform = send_from_tv},
    {LINE, 6, "Simulator1.Send", "[0x{0|5}4, {0x8f|0x83|0x46|0x9f|0x8c|0x36|0xff}]"},
    {LINE, 2, "Simulator1.Send", "[0x04, 0x00, 0x64, 0x00]"},
    {LINE, 6, "Simulator1.Send", "[0x04, 0x44, {0..4}]"},
    {LINE, 6, "Simulator1.PressTvKey", "{0..4}, {0|0|900}"},
    {LINE, 2, "Simulator1.Set", "'tv.input', '{1|1|2}.0.0.0'"},
    {LINE, 2, "Simulator1.Set", "'tv.power', '{on|on|standby}'"},
    {PANEL, 8, "Simulator1.PressInfrared", "'{rc5|rc6}', 0, {0..17}, {0|0|600}"},
    {PANEL, 4, "Simulator1.PressPanelKey", "{1..9}, {0|60|900}"},
    {PANEL, 4, "Clock1.GetTime", ""},
    {PANEL, 1, "Clock1.SetTime", .perform = set_time},
    {PANEL, 5, "Clock1.SetAlarm", .perform = soak_set_alarm},
    {PANEL, 1, "Clock1.SetRepeatingAlarm", .perform = soak_set_repeating_alarm},
    {PANEL, 2, "Clock1.CancelAlarm", .perform = soak_cancel_alarm},
    {PANEL, 2, "Clock1.ListAlarms", ""},
    {PANEL, 2, "Clock1.StartTimer", "{1..2}, {3|20|90|4000}, {true|false}, 'wake'"},
    {PANEL, 1, "Clock1.StopTimer", "{1..2}"},
    {PANEL, 2, "Clock1.ListTimers", ""},
    {SLEEP, 2, "Standby1.Enter", .perform = enter_standby},
    {SLEEP, 1, .perform = press_standby_key},
    {PANEL, 1, "Standby1.Leave", ""},
    {PANEL, 1, "Standby1.SetTriggers", "['cec:0x44', 'panel:1', 'infrared:rc5:3:12'], []"},
    {PANEL, 1, "Standby1.ResetTriggers", ""},
    {PANEL, 5, "Display1.ShowText", "'{|PLAY |A TEXT THAT SCROLLS }{0..99}'"},
    {PANEL, 2, "Display1.SetSegments", "{0..12}, [{0..255}, {0..255}]"},
    {PANEL, 2, "Display1.SetIndicator", "'{play|power|record}', {true|false}"},
    {PANEL, 1, "Display1.Clear", ""},
    {PANEL, 2, "Display1.GetSegments", ""},
    {PANEL, 1, "Display1.GetLayout", ""},
    {PANEL, 1, "Infrared1.SetProtocols", "['rc5'{|, 'rc6'}]"},
    {PANEL, 1, "Infrared1.GetKeymap", ""},
    {PANEL, 3, "Panel1.GetPressedKeys", ""},
};

static int32_t weight_for(const Soak *soak, const SoakClient *client, const Action *action)
{
    const bool allowed[] = {
        [ANY] = true,
        [LINE] = client < soak->clients + LINE_CLIENTS,
        [PANEL] = soak->tda9951,
        [SLEEP] = soak->round_allows_standby,
    };

    return allowed[action->need] ? action->weight : 0;
}

static const Action *choose(Soak *soak, const SoakClient *client)
{
    const Action *action = actions;
    int32_t sum = 0;

    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
        sum += weight_for(soak, client, &actions[i]);
    for (int32_t left = soak_random_between(soak, 1, sum);
         (left -= weight_for(soak, client, action)) > 0;)
        action++;
    return action;
}

void soak_do_random_action(Soak *soak)
{
    SoakClient *client = &soak->clients[soak_random_between(soak, 0, SOAK_CLIENTS - 1)];
    const Action *action = choose(soak, client);
    g_autofree char *arguments = NULL;

    if (client->waiting >= CALLS_PER_CLIENT && action->perform != reconnect)
        return;
    soak->totals->events++;
    if (action->perform) {
        action->perform(soak, client);
        return;
    }
    arguments = soak_expand(soak, action->arguments);
    soak_call(soak, client, action->member, arguments, NULL, 0);
}

void soak_release_keys(Soak *soak)
{
    for (size_t i = 0; i < LINE_CLIENTS; i++) {
        soak_call(soak, &soak->clients[i], "Cec1.ReleaseKey", "0", NULL, 0);
        soak_call(soak, &soak->clients[i], "Cec1.ReleaseKey", "5", NULL, 0);
    }
}

static bool is_called(const char *member)
{
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
        if (g_strcmp0(actions[i].member, member) == 0)
            return true;
    return false;
}

void soak_check_load_is_complete(Soak *soak)
{
    g_autoptr(GPtrArray) offered =
        tdad_registry_list_interfaces(soak->environment.registry, SOAK_DEVICE);

    g_ptr_array_remove(offered, tdad_schema_find("Simulator1"));
    for (unsigned i = 0; i < offered->len; i++) {
        const GDBusInterfaceInfo *interface = offered->pdata[i];

        for (GDBusMethodInfo **method = interface->methods; method && *method; method++) {
            g_autofree char *member =
                g_strconcat(tdad_schema_short_name(interface), ".", (*method)->name, NULL);

            if (!is_called(member))
                soak_fail(soak, "load", "no client calls %s; add it to %s", member, __FILE__);
        }
    }
}
