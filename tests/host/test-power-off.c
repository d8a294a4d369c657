/* Tests what the daemon does at a power-off or reboot, against a mock logind. */
#include <glib/gstdio.h>
#include <signal.h>

#include "support/logind.h"
#include "support/loop.h"

#define SENT_STANDBY "Cec1.MessageSent <40:36>, 'ok', *"
#define TV "TvStandbyOnPowerOff=yes\n"
#define CUTS "StandbyCutsPower=yes\nSimulate=rtc.time=1930807800\n"
#define ALARMS_ONLY CUTS "WakeTriggers=none\n"

static char *note_path(const TestDaemon *daemon)
{
    return g_build_filename(daemon->folder, "hdmi0.wake-simulated", NULL);
}

/* Returns true if the wake note matches `pattern` or, for a NULL pattern, if there is no note. */
static bool has_note(const TestDaemon *daemon, const char *pattern)
{
    g_autofree char *path = note_path(daemon);
    g_autofree char *text = NULL;

    if (!g_file_get_contents(path, &text, NULL, NULL))
        return !pattern;
    return pattern && g_pattern_match_simple(pattern, text);
}

static void restart(TestHost *host)
{
    test_logind_wait_locks(host->logind, 0);
    test_daemon_launch(host->daemon);
    test_daemon_wait_ready(host->daemon);
    test_logind_wait_locks(host->logind, 1);
}

static void test_kinds(TestHost *host)
{
    static const char *const others[] = {"reboot", "kexec", "soft-reboot", "halt", "new", NULL};

    test_returns(host->daemon, "Cec1.TakeInput", "", "");
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++) {
        test_logind_shut_down(host->logind, others[i]);
        test_logind_call_off_shutdown(host->logind);
    }
    test_logind_sleep(host->logind);
    test_logind_resume(host->logind);
    test_daemon_wait_ready(host->daemon);
    g_assert_cmpuint(test_count_events(host->daemon, SENT_STANDBY), ==, 0);
    test_logind_shut_down(host->logind, "poweroff");
    g_assert_cmpuint(test_count_events(host->daemon, SENT_STANDBY), ==, 1);
    test_sim_wait(host->daemon, "tv.power", "standby");
}

static void test_not_on_screen(TestHost *host)
{
    test_sim_set(host->daemon, "tv.power", "on");
    test_logind_shut_down(host->logind, "poweroff");
    g_assert_cmpuint(test_count_events(host->daemon, SENT_STANDBY), ==, 0);
}

/*
 * Returns true if the daemon puts the TV in standby as it stops. This reads the log, because a test
 * cannot wait for events from a daemon that has stopped.
 */
static bool stopping_tells_tv(TestHost *host, const char *job)
{
    test_returns(host->daemon, "Cec1.TakeInput", "", "");
    if (job)
        test_logind_set_job(host->logind, job);
    test_logind_shut_down(host->logind, NULL);
    g_assert_cmpuint(test_count_events(host->daemon, SENT_STANDBY), ==, 0);
    test_daemon_stop(host->daemon, SIGTERM);
    return test_daemon_has_logged(host->daemon, "putting the TV in standby");
}

static void test_old_power_off(TestHost *host)
{
    g_assert_true(stopping_tells_tv(host, "poweroff.target"));
    g_assert_false(test_daemon_has_logged(host->daemon, "the TV may stay on"));
    g_assert_false(test_daemon_has_logged(host->daemon, "going ahead"));
}

static void test_old_reboot(TestHost *host)
{
    g_assert_false(stopping_tells_tv(host, "reboot.target"));
}

static void test_mere_stop(TestHost *host)
{
    g_assert_false(stopping_tells_tv(host, "multi-user.target"));
}

static void test_unknown(TestHost *host)
{
    g_assert_false(stopping_tells_tv(host, NULL));
    TEST_WAIT_UNTIL(test_daemon_has_logged(host->daemon, "leaving the TV on"));
}

static void test_not_wired(TestHost *host)
{
    test_returns(host->daemon, "Standby1.Enter", "", "");
    test_sim_wait(host->daemon, "chip.standby", "yes");
    test_logind_shut_down(host->logind, "poweroff");
    test_daemon_stop(host->daemon, SIGTERM);
    g_assert_cmpuint(test_logind_count_calls(host->logind, "PowerOff"), ==, 0);
    g_assert_true(has_note(host->daemon, NULL));
}

static void test_enter(TestHost *host)
{
    g_assert_true(has_note(host->daemon, NULL));
    test_returns(host->daemon, "Standby1.Enter", "", "");
    g_assert_cmpuint(test_logind_count_calls(host->logind, "PowerOff"), ==, 1);
    test_logind_shut_down(host->logind, "poweroff");
    test_sim_wait(host->daemon, "chip.standby", "no");
    test_daemon_stop(host->daemon, SIGTERM);
    g_assert_true(has_note(host->daemon, "[TDA9951]\nAdapter=-1\nAddress=52\nControl=120\n"
                                         "LogicalAddressMask=16\nTriggers=1\nWakeTime=0\n"));
    restart(host);
    g_assert_true(has_note(host->daemon, NULL));
}

static void test_display(TestHost *host)
{
    test_logind_shut_down(host->logind, "poweroff");
    g_assert_true(has_note(host->daemon, "*Control=124\n*"));
    test_daemon_stop(host->daemon, SIGTERM);
    g_assert_true(has_note(host->daemon, "*Control=120\n*Triggers=1\n*"));
}

static void test_nothing_armed(TestHost *host)
{
    test_fails(host->daemon, "Standby1.Enter", "", TDAD_ERROR_NO_WAKE_SOURCE, NULL);
    g_assert_cmpuint(test_logind_count_calls(host->logind, "PowerOff"), ==, 0);
    test_logind_shut_down(host->logind, "poweroff");
    test_daemon_stop(host->daemon, SIGTERM);
    g_assert_true(has_note(host->daemon, NULL));
    TEST_WAIT_UNTIL(test_daemon_has_logged(host->daemon, "a power-off will leave SBY low"));
}

static void test_alarm_cancelled(TestHost *host)
{
    test_do(host->daemon, "Clock1.SetAlarm", "'news', 1930809000, 'wake'");
    test_logind_shut_down(host->logind, "poweroff");
    g_assert_true(has_note(host->daemon, "*Triggers=0\nWakeTime=1930809000\n"));
    test_do(host->daemon, "Clock1.CancelAlarm", "'news'");
    g_assert_true(has_note(host->daemon, NULL));
}

static void test_alarm_passes(TestHost *host)
{
    test_do(host->daemon, "Clock1.SetAlarm", "'news', 1930809000, 'wake'");
    test_do(host->daemon, "Clock1.SetAlarm", "'film', 1930890000, 'wake'");
    test_returns(host->daemon, "Standby1.Enter", "", "");
    test_logind_shut_down(host->logind, "poweroff");
    test_advance(host->daemon, 1300 * TDAD_SEC);
    test_expect(host->daemon, "Clock1.AlarmFired 'news', *");
    test_daemon_stop(host->daemon, SIGTERM);
    g_assert_true(has_note(host->daemon, "*WakeTime=193080900?\n"));
}

static void test_repeating_alarm(TestHost *host)
{
    test_do(host->daemon, "Clock1.SetRepeatingAlarm",
            "'open', 'mon-fri', '08:00', 'Europe/Berlin', 'wake'");
    test_do(host->daemon, "Clock1.SetTime", "1930892400");
    test_expect(host->daemon, "Clock1.AlarmFired 'open', 1930892400, true");
    test_logind_shut_down(host->logind, "poweroff");
    g_assert_true(has_note(host->daemon, "*Triggers=0\nWakeTime=1930978800\n"));
    test_sim_wait(host->daemon, "rtc.alarm", "wake at 1930978800");
}

static void test_called_off(TestHost *host)
{
    test_logind_shut_down(host->logind, "poweroff");
    g_assert_true(has_note(host->daemon, "*"));
    test_logind_call_off_shutdown(host->logind);
    g_assert_true(has_note(host->daemon, NULL));
    test_logind_sleep(host->logind);
    g_assert_true(has_note(host->daemon, NULL));
}

static void test_unannounced(TestHost *host)
{
    test_daemon_stop(host->daemon, SIGTERM);
    g_assert_true(has_note(host->daemon, "*Triggers=1*"));
    test_daemon_configure(host->daemon, "");
    restart(host);
    test_daemon_stop(host->daemon, SIGTERM);
    g_assert_true(has_note(host->daemon, NULL));
}

static void test_chip_gone(TestHost *host)
{
    test_logind_shut_down(host->logind, "poweroff");
    test_sim_set(host->daemon, "chip.present", "no");
    test_wait_property(host->daemon, "Device1.State", "'unreachable'");
    test_daemon_stop(host->daemon, SIGTERM);
    g_assert_true(has_note(host->daemon, NULL));
}

static void test_refused(TestHost *host)
{
    test_logind_refuse(host->logind, "PowerOff");
    test_fails(host->daemon, "Standby1.Enter", "", TDAD_ERROR_FAILED, "polkit");
    test_sim_wait(host->daemon, "chip.standby", "no");
    g_assert_true(has_note(host->daemon, NULL));
}

static void test_no_note(TestHost *host)
{
    g_autofree char *path = note_path(host->daemon);

    g_assert_cmpint(g_mkdir(path, 0700), ==, 0);
    test_fails(host->daemon, "Standby1.Enter", "", TDAD_ERROR_STORAGE_FAILED, "shutdown program");
    g_assert_cmpuint(test_logind_count_calls(host->logind, "PowerOff"), ==, 0);
}

static void test_unasked(TestHost *host)
{
    test_advance(host->daemon, 2 * TDAD_SEC);
    test_do(host->daemon, "Simulator1.PressPanelKey", "3, 0");
    TEST_WAIT_UNTIL(test_logind_count_calls(host->logind, "PowerOff") == 1);
    test_do(host->daemon, "Clock1.SetAlarm", "'night', 1930808400, 'standby'");
    test_advance(host->daemon, 601 * TDAD_SEC);
    TEST_WAIT_UNTIL(test_logind_count_calls(host->logind, "PowerOff") == 2);
    g_assert_cmpuint(test_counter(host->daemon, "standbyEntries"), ==, 0);
}

static void test_simulation(TestHost *host)
{
    g_autofree char *program = g_test_build_filename(G_TEST_BUILT, "src", "tdad", NULL);
    g_autofree char *config = g_build_filename(host->daemon->folder, "tdad.conf", NULL);
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    TestDaemon *daemon = host->daemon;

    /* From here on, the test's private bus and its mock logind act as the system bus. */
    test_daemon_stop(daemon, SIGTERM);
    g_subprocess_launcher_setenv(launcher, "DBUS_SYSTEM_BUS_ADDRESS",
                                 g_getenv("DBUS_SESSION_BUS_ADDRESS"), TRUE);
    daemon->process = g_subprocess_launcher_spawn(launcher, NULL, program, "--simulate", "--config",
                                                  config, "--socket", daemon->socket, NULL);
    TEST_WAIT_UNTIL(daemon->client ||
                    (daemon->client = tdad_client_new_socket(daemon->socket, NULL)));
    test_fails(daemon, "Standby1.Enter", "", TDAD_ERROR_NOT_SUPPORTED, "simulated");
    g_assert_cmpuint(test_logind_count_locks(host->logind), ==, 0);
    g_assert_cmpuint(test_logind_count_calls(host->logind, "PowerOff"), ==, 0);
}

static void test_contradiction(TestHost *host)
{
    test_daemon_reload(host->daemon, CUTS "ChipStandbyOnSuspend=yes");
    TEST_WAIT_UNTIL(
        test_daemon_has_logged(host->daemon, "ChipStandbyOnSuspend=yes: with StandbyCutsPower"));
    test_logind_sleep(host->logind);
    test_sim_wait(host->daemon, "chip.standby", "no");
}

static const TestHostCase cases[] = {
    {"tv-is-told-of-power-off-and-of-nothing-else", "tda9951", TV, test_kinds},
    {"tv-that-shows-another-source-stays-on", "tda9950", TV, test_not_on_screen},
    {"before-255-the-tv-is-told-when-systemd-has-the-job", "tda9950", TV, test_old_power_off},
    {"before-255-a-reboot-leaves-the-tv-on", "tda9950", TV, test_old_reboot},
    {"stopping-the-service-leaves-the-tv-on", "tda9950", TV, test_mere_stop},
    {"shutdown-of-unknown-kind-leaves-the-tv-on", "tda9950", TV, test_unknown},
    {"by-default-standby-is-no-power-off", "tda9951", NULL, test_not_wired},
    {"enter-asks-logind-and-leaves-sby-to-the-last", "tda9951", CUTS, test_enter},
    {"note-follows-the-display-as-it-closes", "tda9951", CUTS "DisplayLayout=7-segment",
     test_display},
    {"nothing-armed-means-no-request-and-no-note", "tda9951", ALARMS_ONLY, test_nothing_armed},
    {"cancelling-the-last-alarm-removes-the-note", "tda9951", ALARMS_ONLY, test_alarm_cancelled},
    {"alarm-during-the-shutdown-still-wakes", "tda9951", ALARMS_ONLY, test_alarm_passes},
    {"repeating-alarm-wakes-at-its-next-time", "tda9951", ALARMS_ONLY, test_repeating_alarm},
    {"shutdown-called-off-and-suspend-leave-no-note", "tda9951", CUTS, test_called_off},
    {"stop-leaves-a-note-that-the-next-start-removes", "tda9951", CUTS, test_unannounced},
    {"chip-that-cannot-be-armed-leaves-no-note", "tda9951", CUTS, test_chip_gone},
    {"refusal-by-logind-fails-enter", "tda9951", CUTS, test_refused},
    {"host-stays-on-if-no-note-can-be-left", "tda9951", CUTS, test_no_note},
    {"trigger-and-alarm-power-off-in-order-too", "tda9951", CUTS "StandbyTriggers=panel:3",
     test_unasked},
    {"simulation-never-talks-to-the-system-logind", "tda9951", CUTS, test_simulation},
    {"suspend-may-not-cut-the-power", "tda9951", CUTS, test_contradiction},
};

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    test_add_host_cases("power-off", cases, G_N_ELEMENTS(cases));
    return test_run();
}
