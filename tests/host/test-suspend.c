/* Tests what the daemon does when the host suspends and resumes, against a mock logind. */
#include <signal.h>

#include "support/logind.h"
#include "support/loop.h"

#define SENT_STANDBY "Cec1.MessageSent <40:36>, 'ok', *"
#define SENT_WAKE "Cec1.MessageSent <40:04>, 'ok', *"

static void show_box(TestDaemon *daemon)
{
    test_returns(daemon, "Cec1.TakeInput", "", "");
    test_expect(daemon, "Cec1.MessageSent <40:8e:00>, 'ok', *");
    test_forget_events(daemon);
}

static void resume(TestHost *host)
{
    test_logind_resume(host->logind);
    test_expect(host->daemon, "Cec1.MessageSent <?f:84:10:00:04>, 'ok', *");
    test_expect(host->daemon, "Cec1.MessageSent <?f:87:*>, 'ok', *");
}

/* Makes the TV broadcast Standby, and waits until the daemon has received it. */
static void turn_tv_off(TestDaemon *daemon)
{
    test_do(daemon, "Simulator1.Send", "<0f:36>");
    test_expect(daemon, "Cec1.MessageReceived <0f:36>, *");
}

/* Counts the suspend requests in the log, once the daemon has handled all earlier events. */
static unsigned count_suspends(TestDaemon *daemon)
{
    g_autofree char *state = test_property(daemon, "Device1.State");

    g_assert_cmpstr(state, ==, "'ready'");
    return test_daemon_count_logged(daemon, "suspending the host");
}

static void test_defaults(TestHost *host)
{
    show_box(host->daemon);
    for (int round = 0; round < 3; round++) {
        test_logind_sleep(host->logind);
        g_assert_cmpuint(test_count_events(host->daemon, "Cec1.MessageSent *"), ==, 0);
        test_wait_property(host->daemon, "Standby1.Active", "false");
        resume(host);
    }
    test_advance(host->daemon, 20 * TDAD_SEC);
    g_assert_cmpuint(test_count_events(host->daemon, SENT_WAKE), ==, 0);
    g_assert_cmpuint(test_counter(host->daemon, "hostResumes"), ==, 3);
    turn_tv_off(host->daemon);
    g_assert_cmpuint(count_suspends(host->daemon), ==, 0);
}

static void test_tv_follows(TestHost *host)
{
    show_box(host->daemon);
    test_logind_sleep(host->logind);
    g_assert_cmpuint(test_count_events(host->daemon, SENT_STANDBY), ==, 1);
    test_sim_wait(host->daemon, "tv.power", "standby");
    resume(host);
    test_expect(host->daemon, "Cec1.IsActiveSource=true");
    test_sim_wait(host->daemon, "tv.power", "on");
    test_sim_wait(host->daemon, "tv.input", "1.0.0.0");
    g_assert_cmpuint(test_counter(host->daemon, "hostPowerErrors"), ==, 0);
}

static void test_other_source(TestHost *host)
{
    show_box(host->daemon);
    test_sim_set(host->daemon, "tv.input", "3.0.0.0");
    test_wait_property(host->daemon, "Cec1.IsActiveSource", "false");
    test_logind_sleep(host->logind);
    g_assert_cmpuint(test_count_events(host->daemon, SENT_STANDBY), ==, 0);
}

static void test_power_status_returns(TestHost *host)
{
    show_box(host->daemon);
    test_logind_sleep(host->logind);
    test_wait_property(host->daemon, "Cec1.PowerStatus", "'standby'");
    resume(host);
    test_wait_property(host->daemon, "Cec1.PowerStatus", "'on'");
    test_sim_wait(host->daemon, "tv.power", "standby");
}

static void test_arming(TestHost *host)
{
    g_autofree char *before = NULL;
    g_autofree char *after = NULL;

    test_do(host->daemon, "Clock1.SetAlarm", "'news', 1930809000, 'wake'");
    before = test_sim_get(host->daemon, "chip.registers");
    test_sim_set(host->daemon, "fault.watchdog", "silent");
    test_logind_sleep(host->logind);
    /*
     * No health check has run yet, so the reset was found while the wake triggers were being set.
     */
    after = test_sim_get(host->daemon, "chip.registers");
    g_assert_cmpstr(after, ==, before);
    test_sim_wait(host->daemon, "rtc.alarm", "wake at 1930809000");
}

static void test_address_taken(TestHost *host)
{
    test_logind_sleep(host->logind);
    test_sim_set(host->daemon, "wire.strangers", "4");
    resume(host);
    test_wait_property(host->daemon, "Cec1.LogicalAddresses", "<08>");
}

static void test_power_lost(TestHost *host)
{
    test_logind_sleep(host->logind);
    test_sim_set(host->daemon, "chip.power", "off");
    test_sim_set(host->daemon, "chip.power", "mains");
    test_logind_resume(host->logind);
    test_advance(host->daemon, 10 * TDAD_SEC);
    test_wait_property(host->daemon, "Cec1.IsActiveSource", "true");
    test_sim_wait(host->daemon, "tv.power", "on");
}

static void test_stuck_chip(TestHost *host)
{
    show_box(host->daemon);
    test_sim_set(host->daemon, "fault.confirmation-delay", "60000");
    test_sim_set(host->daemon, "fault.confirmation-late", "yes");
    test_logind_emit(host->logind, "PrepareForSleep", true);
    test_wait_property(host->daemon, "Cec1.PowerStatus", "'standby'");
    test_advance(host->daemon, 3 * TDAD_SEC);
    test_logind_wait_locks(host->logind, 0);
    g_assert_cmpuint(test_count_events(host->daemon, "Cec1.MessageSent <40:36>*"), ==, 0);
    test_sim_set(host->daemon, "fault.confirmation-late", "no");
    test_logind_resume(host->logind);
    test_advance(host->daemon, 90 * TDAD_SEC);
    g_assert_cmpuint(test_count_events(host->daemon, "Cec1.MessageSent <40:36>*"), ==, 0);
}

static void test_tv_suspends(TestHost *host)
{
    turn_tv_off(host->daemon);
    TEST_WAIT_UNTIL(test_logind_count_calls(host->logind, "Suspend") == 1);
    turn_tv_off(host->daemon);
    test_logind_sleep(host->logind);
    test_advance(host->daemon, 20 * TDAD_SEC);
    turn_tv_off(host->daemon);
    resume(host);
    turn_tv_off(host->daemon);
    TEST_WAIT_UNTIL(count_suspends(host->daemon) > 0);
    g_assert_cmpuint(count_suspends(host->daemon), ==, 1);
    test_advance(host->daemon, 20 * TDAD_SEC);
    turn_tv_off(host->daemon);
    TEST_WAIT_UNTIL(test_logind_count_calls(host->logind, "Suspend") == 2);
}

static void test_no_second_suspend(TestHost *host)
{
    show_box(host->daemon);
    test_logind_sleep(host->logind);
    turn_tv_off(host->daemon);
    resume(host);
    test_advance(host->daemon, 20 * TDAD_SEC);
    show_box(host->daemon);
    test_returns(host->daemon, "Cec1.Standby", "0", "");
    turn_tv_off(host->daemon);
    g_assert_cmpuint(count_suspends(host->daemon), ==, 0);
}

static void test_tv_found_off(TestHost *host)
{
    show_box(host->daemon);
    test_logind_sleep(host->logind);
    test_sim_set(host->daemon, "tv.power", "standby");
    resume(host);
    test_advance(host->daemon, 60 * TDAD_SEC);
    test_returns(host->daemon, "Cec1.Request", "<40:8f>, 0x90, 5000", "<04:90:01>");
    g_assert_cmpuint(count_suspends(host->daemon), ==, 0);
}

static void test_two_devices(TestHost *host)
{
    static const char *const devices[] = {"hdmi0", "hdmi1"};

    for (size_t i = 0; i < G_N_ELEMENTS(devices); i++) {
        host->daemon->device = devices[i];
        test_daemon_wait_ready(host->daemon);
        show_box(host->daemon);
    }
    test_logind_sleep(host->logind);
    for (size_t i = 0; i < G_N_ELEMENTS(devices); i++) {
        host->daemon->device = devices[i];
        test_sim_wait(host->daemon, "tv.power", "standby");
    }
    resume(host);
    test_advance(host->daemon, 20 * TDAD_SEC);
    for (size_t i = 0; i < G_N_ELEMENTS(devices); i++) {
        host->daemon->device = devices[i];
        turn_tv_off(host->daemon);
    }
    TEST_WAIT_UNTIL(count_suspends(host->daemon) > 0);
    g_assert_cmpuint(count_suspends(host->daemon), ==, 1);
}

static void test_refused(TestHost *host)
{
    g_autofree char *log = NULL;

    test_logind_refuse(host->logind, "Suspend");
    turn_tv_off(host->daemon);
    TEST_WAIT_UNTIL(test_counter(host->daemon, "hostPowerErrors") == 1);
    TEST_WAIT_UNTIL(test_daemon_has_logged(host->daemon, "the host stays awake"));
    log = test_daemon_log(host->daemon);
    g_assert_true(g_pattern_match_simple("*the host stays awake: *Access denied*polkit*", log));
}

static void test_chip_sleeps(TestHost *host)
{
    show_box(host->daemon);
    test_logind_sleep(host->logind);
    test_expect(host->daemon, SENT_STANDBY);
    test_expect(host->daemon, "Standby1.Changed true, 'request'");
    test_logind_resume(host->logind);
    test_advance(host->daemon, 5 * TDAD_SEC);
    test_expect(host->daemon, "Standby1.Changed false, 'request'");
    test_expect(host->daemon, "Cec1.IsActiveSource=true");
}

static void test_chip_stays_awake(TestHost *host)
{
    test_logind_sleep(host->logind);
    test_wait_property(host->daemon, "Standby1.Active", "false");
    g_assert_cmpuint(test_counter(host->daemon, "hostPowerErrors"), ==, 1);
}

static void test_logind_restarts(TestHost *host)
{
    test_logind_sleep(host->logind);
    g_clear_pointer(&host->logind, test_logind_free);
    TEST_WAIT_UNTIL(test_counter(host->daemon, "hostResumes") == 1);
    turn_tv_off(host->daemon);
    test_advance(host->daemon, 20 * TDAD_SEC);
    turn_tv_off(host->daemon);
    TEST_WAIT_UNTIL(test_counter(host->daemon, "hostPowerErrors") == 1);
    host->logind = test_logind_start();
    test_logind_sleep(host->logind);
    resume(host);
}

static void test_reload(TestHost *host)
{
    show_box(host->daemon);
    test_daemon_configure(host->daemon, "TvStandbyOnSuspend=yes\nOsdName=Reloaded");
    g_subprocess_send_signal(host->daemon->process, SIGHUP);
    test_wait_property(host->daemon, "Cec1.OsdName", "'Reloaded'");
    test_logind_sleep(host->logind);
    test_expect(host->daemon, SENT_STANDBY);
}

static void test_stopped_meanwhile(TestHost *host)
{
    show_box(host->daemon);
    test_sim_set(host->daemon, "fault.confirmation-late", "yes");
    test_logind_emit(host->logind, "PrepareForSleep", true);
    test_wait_property(host->daemon, "Cec1.PowerStatus", "'standby'");
    test_daemon_stop(host->daemon, SIGTERM);
    test_logind_wait_locks(host->logind, 0);
}

#define TV "TvStandbyOnSuspend=yes\n"
#define WAKE "TvWakeOnResume=yes\n"
#define FOLLOW "SuspendOnTvStandby=yes\n"
#define CHIP "ChipStandbyOnSuspend=yes\n"

static const TestHostCase cases[] = {
    {"by-default-only-the-lock-is-dropped-and-taken", "tda9951", NULL, test_defaults},
    {"tv-goes-off-and-on-with-the-host", "tda9950", TV WAKE, test_tv_follows},
    {"tv-that-shows-another-source-stays-on", "tda9950", TV, test_other_source},
    {"box-reports-on-again-without-waking-the-tv", "tda9951", TV, test_power_status_returns},
    {"chip-that-was-reset-is-armed-before-the-lock-goes", "tda9951",
     "StandbyLine=gpiochip0:18\nSimulate=rtc.time=1930807800, chip.watchdog-resets=registers",
     test_arming},
    {"address-taken-meanwhile-is-given-up", "tda9950", NULL, test_address_taken},
    {"chip-that-lost-its-power-meanwhile-wakes-the-tv", "tda9951", WAKE, test_power_lost},
    {"stuck-chip-neither-holds-the-lock-nor-sends-late", "tda9950", TV, test_stuck_chip},
    {"tv-turning-off-suspends-once", "tda9950", FOLLOW, test_tv_suspends},
    {"tv-that-the-box-turned-off-does-not-suspend", "tda9950", TV FOLLOW, test_no_second_suspend},
    {"tv-found-off-after-resume-does-not-suspend", "tda9950", FOLLOW, test_tv_found_off},
    {"two-devices-share-one-lock-and-one-suspend", "tda9950",
     TV FOLLOW "[Device hdmi1]\nBus=/dev/i2c-2\nPhysicalAddress=1.0.0.0\nAutoScan=no\n"
               "Simulate=\n" TV FOLLOW,
     test_two_devices},
    {"refusal-is-logged-and-counted", "tda9950", FOLLOW, test_refused},
    {"chip-enters-standby-last-and-leaves-it-first", "tda9951", TV WAKE CHIP, test_chip_sleeps},
    {"chip-that-nothing-would-wake-stays-awake", "tda9951", CHIP "WakeTriggers=none",
     test_chip_stays_awake},
    {"logind-may-go-and-come-back", "tda9950", FOLLOW, test_logind_restarts},
    {"reload-applies-in-place", "tda9950", NULL, test_reload},
    {"daemon-may-stop-while-it-prepares", "tda9950", TV, test_stopped_meanwhile},
};

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    test_add_host_cases("suspend", cases, G_N_ELEMENTS(cases));
    return test_run();
}
