/*
 * Tests that the published state is correct after any program restarts, and that no old command is
 * obeyed.
 */
#include "rig.h"

#include <signal.h>

#include "support/loop.h"

static void a_new_broker_gets_the_true_state(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", NULL, NULL);

    rig_stop_broker(rig);
    test_tool_expect(rig->bridge, "cannot connect to the broker.*refused");
    test_do(rig->daemon, "Cec1.Wake", "0");
    rig_start_broker(rig, NULL);
    rig_expect(rig, "tdad/den/availability", "online");
    rig_expect(rig, "homeassistant/device/tdad-den-hdmi0-tv/config", "{*}");
    rig_expect(rig, DEN "tv/power", "ON");
    rig_command(rig, "tv/power", "OFF", OK);
}

static void availability_follows_the_daemon(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", NULL, NULL);

    rig_command(rig, "tv/power", "ON", OK);
    test_daemon_stop(rig->daemon, SIGKILL);
    rig_expect(rig, "tdad/den/availability", "offline");
    rig_expect(rig, DEN "availability", "offline");
    rig_expect(rig, DEN "tv/power", "unknown");
    rig_command(rig, "tv/power", "ON", REFUSED("Unreachable"));
    test_daemon_launch(rig->daemon);
    rig_expect(rig, "tdad/den/availability", "online");
    rig_expect(rig, DEN "tv/power", "OFF");
    g_assert_cmpuint(test_tool_count(rig->watcher, "^. homeassistant/[^ ]* $"), ==, 0);
}

static void a_command_from_the_past_is_never_obeyed(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", NULL, "Groups=all");

    rig_publish(rig, DEN "tv/power/set", "ON", "-r");
    rig_expect(rig, DEN "result", REFUSED("InvalidArgument") "retained*");
    test_tool_free(g_steal_pointer(&rig->bridge));
    rig_expect(rig, "tdad/den/availability", "offline");
    rig_publish(rig, "tdad/group/all/tv/power/set", "ON", "-r");
    rig_publish(rig, DEN "input/set", "box", "");
    rig->bridge = rig_start_bridge(rig, "den", "Groups=all");
    rig_expect(rig, "tdad/den/availability", "online");
    rig_command(rig, "mute", "OFF", OK);
    g_assert_cmpuint(rig_count(rig, DEN "result"), ==, 2);
    g_assert_cmpuint(test_count_events(rig->daemon, "Cec1.MessageSent <40:04>*"), ==, 0);

    /* A clean stop sends no will, so the bridge says "offline" itself. */
    g_assert_cmpint(test_tool_end(rig->bridge, SIGTERM), ==, 0);
    rig_expect(rig, "tdad/den/availability", "offline");
}

static void a_chip_that_fails_shows_in_the_health(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", NULL, NULL);

    test_sim_set(rig->daemon, "chip.present", "no");
    test_advance(rig->daemon, 30 * TDAD_SEC);
    rig_expect(rig, DEN "availability", "offline");
    rig_expect(rig, DEN "tv/power", "unknown");
    rig_expect(rig, "tdad/den/health", "*\"problems\":[\"hdmi0: *");
    test_sim_set(rig->daemon, "chip.present", "yes");
    test_advance(rig->daemon, 120 * TDAD_SEC);
    rig_expect(rig, DEN "tv/power", "OFF");
    rig_expect(rig, "tdad/den/health", "*\"problems\":[]}");
}

static void devices_come_and_go_with_a_reload(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", NULL, "Groups=all");

    test_daemon_reload(rig->daemon, "[Device second]\nBus=/dev/i2c-2\nInterruptLine=gpiochip0:18\n"
                                    "PhysicalAddress=2.0.0.0\nAutoScan=no\nSimulate=");
    rig_expect(rig, "tdad/den/second/tv/power", "OFF");
    rig_expect(rig, "homeassistant/device/tdad-den-second-tv/config", "{*}");
    rig_publish(rig, "tdad/group/all/tv/power/set", "ON", "");
    rig_expect(rig, "tdad/den/second/result", OK);
    rig_expect(rig, "tdad/den/second/tv/power", "ON");
    rig_expect(rig, DEN "tv/power", "ON");
    test_daemon_reload(rig->daemon, NULL);
    rig_expect(rig, "tdad/den/second/availability", "");
    rig_expect(rig, "tdad/den/second/tv/power", "");
    rig_expect(rig, "homeassistant/device/tdad-den-second-tv/config", "");
    rig_expect(rig, "tdad/den/health", "*\"devices\":[\"hdmi0\"],\"problems\":[]}");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    rig_add("/mqtt/a-new-broker-gets-the-true-state", a_new_broker_gets_the_true_state);
    rig_add("/mqtt/availability-follows-the-daemon", availability_follows_the_daemon);
    rig_add("/mqtt/a-command-from-the-past-is-never-obeyed",
            a_command_from_the_past_is_never_obeyed);
    rig_add("/mqtt/a-chip-that-fails-shows-in-the-health", a_chip_that_fails_shows_in_the_health);
    rig_add("/mqtt/devices-come-and-go-with-a-reload", devices_come_and_go_with_a_reload);
    return test_run();
}
