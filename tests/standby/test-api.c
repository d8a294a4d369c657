/* Tests Standby1 through the running daemon. */
#include <signal.h>

#include "support/daemon.h"

#define NAMED_KEYS "Keymaps=rc5-tv, rc6-tv\nPanelKey2=KEY_POWER\nStandbyLine=gpiochip0:18\n"

static void enter(TestDaemon *daemon)
{
    test_returns(daemon, "Standby1.Enter", "", "");
    test_expect(daemon, "Standby1.Active=true");
    test_expect(daemon, "Standby1.Changed true, 'request'");
    test_sim_wait(daemon, "chip.standby", "yes");
}

static void test_round_trip(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);

    enter(daemon);
    test_returns(daemon, "Standby1.Leave", "", "");
    test_expect(daemon, "Standby1.Changed false, 'request'");
    test_wait_property(daemon, "Clock1.TimeSource", "'guessed'");
    enter(daemon);
    test_do(daemon, "Simulator1.Send", "<0f:86:10:00>");
    test_advance(daemon, 2 * TDAD_SEC);
    test_expect(daemon, "Standby1.Changed false, 'unknown'");
}

static void test_every_press_wakes(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9951", NAMED_KEYS "WakeTriggers=infrared:KEY_POWER, panel:KEY_POWER");

    /* The simulated remote flips its toggle bit at each press. */
    for (int press = 0; press < 8; press++) {
        enter(daemon);
        test_do(daemon, "Simulator1.PressInfrared", "'%s', 0, 12, 0", press < 4 ? "rc5" : "rc6");
        test_expect(daemon, "Standby1.Changed false, 'unknown'");
    }
    enter(daemon);
    test_do(daemon, "Simulator1.PressPanelKey", "2, 0");
    test_expect(daemon, "Standby1.Changed false, 'unknown'");
}

static void test_night(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9951", "WakeTriggers=none\nSimulate=rtc.time=1930807800");

    test_fails(daemon, "Standby1.Enter", "", TDAD_ERROR_NO_WAKE_SOURCE, "WakeTriggers");
    test_do(daemon, "Clock1.SetAlarm", "'on', 1930809000, 'wake'");
    test_expect(daemon, "Standby1.CanWake=true");
    test_do(daemon, "Clock1.SetAlarm", "'off', 1930808400, 'standby'");
    test_advance(daemon, 700 * TDAD_SEC);
    test_expect(daemon, "Clock1.AlarmFired 'off', 1930808400, false");
    test_expect(daemon, "Standby1.Changed true, 'alarm'");
    test_advance(daemon, 600 * TDAD_SEC);
    test_expect(daemon, "Clock1.AlarmFired 'on', 1930809000, true");
    test_expect(daemon, "Standby1.Changed false, 'alarm'");
    test_wait_property(daemon, "Standby1.CanWake", "false");
}

static void test_battery(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NAMED_KEYS);

    test_sim_set(daemon, "chip.power", "battery");
    test_expect(daemon, "Standby1.Changed true, 'battery'");
    test_wait_property(daemon, "Standby1.PowerSource", "'battery'");
    test_fails(daemon, "Standby1.Leave", "", TDAD_ERROR_ON_BATTERY, "mains");
    test_sim_set(daemon, "chip.power", "mains");
    test_advance(daemon, 10 * TDAD_SEC);
    test_expect(daemon, "Standby1.PowerSource='mains'");
    test_expect(daemon, "Standby1.Changed false, 'recovery'");
}

static void test_triggers(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NAMED_KEYS "WakeTriggers=panel:1");

    test_fails(daemon, "Standby1.SetTriggers", "['panel:12'], []", TDAD_ERROR_INVALID_ARGUMENT,
               "1 to 10");
    test_do(daemon, "Standby1.SetTriggers", "['Panel:power'], ['cec:0x36']");
    test_expect(daemon, "Standby1.WakeTriggers=['panel:KEY_POWER']");
    test_daemon_stop(daemon, SIGKILL);
    test_daemon_launch(daemon);
    test_daemon_wait_ready(daemon);
    test_wait_property(daemon, "Standby1.TriggerOrigin", "'client'");
    test_wait_property(daemon, "Standby1.StandbyTriggers", "['cec:standby']");
    test_advance(daemon, TDAD_SEC);
    test_do(daemon, "Simulator1.Send", "<0f:36>");
    test_expect(daemon, "Standby1.Changed true, 'unknown'");
    test_returns(daemon, "Standby1.ResetTriggers", "", "");
    test_expect(daemon, "Standby1.WakeTriggers=['panel:1']");
}

static void test_reload(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NAMED_KEYS "WakeTriggers=panel:2");

    enter(daemon);
    test_daemon_reload(daemon, NAMED_KEYS "WakeTriggers=panel:2\nPanelKeys=no");
    test_expect(daemon, "Standby1.CanWake=false");
    test_daemon_reload(daemon, NAMED_KEYS "WakeTriggers=panel:7\nPanelKeys=yes");
    test_expect(daemon, "Standby1.WakeTriggers=['panel:7']");
    test_advance(daemon, 10 * TDAD_SEC);
    test_wait_property(daemon, "Standby1.Active", "true");
    test_do(daemon, "Simulator1.PressPanelKey", "7, 0");
    test_expect(daemon, "Standby1.Changed false, 'unknown'");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/standby/is-entered-and-left", test_round_trip);
    g_test_add_func("/standby/named-key-wakes-on-every-press", test_every_press_wakes);
    g_test_add_func("/standby/alarms-begin-and-end-it", test_night);
    g_test_add_func("/standby/battery-is-reported-and-recovered-from", test_battery);
    g_test_add_func("/standby/clients-triggers-are-stored", test_triggers);
    g_test_add_func("/standby/reload-changes-triggers-in-place", test_reload);
    return test_run();
}
