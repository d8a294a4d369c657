/*
 * Tests that a whole device neither powers the host off nor resets its chip without evidence. The
 * device runs in this process, on a clock that starts soon after the host's boot.
 */
#include "daemon/device.h"
#include "host/transitions.h"
#include "support/board.h"
#include "support/files.h"
#include "support/loop.h"

typedef struct {
    const char *settings;
    const char *state_file; /* the name of a file that an earlier run has left, or NULL */
    int64_t delay;          /* the time that passes before the device starts */
    uint64_t expected;
} Case;

typedef struct {
    uint64_t power_offs;
    uint64_t resets;
} Outcome;

/* Runs a simulated TDA9951 for a minute. There is no logind, so each power-off is an error. */
static Outcome run_device(const char *common, const Case *test)
{
    g_autofree char *folder = test_folder_new();
    g_autofree char *settings = g_strconcat(common, test->settings, NULL);
    g_autoptr(TdadKeyFile) file = test_config_new(settings);
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(INT64_C(1930807800) * TDAD_SEC);
    g_autoptr(TdadRegistry) registry = tdad_registry_new();
    g_autoptr(TdadHostTransitions) host = tdad_host_transitions_new(clock, true, false, folder);
    const TdadEnvironment environment = {clock, registry, folder, NULL, TDAD_MODEL_TDA9951, host};
    g_autoptr(GError) error = NULL;

    g_test_message("%s", test->settings);
    test_allow_warnings();
    if (test->state_file)
        test_file_write(folder, test->state_file, "{}");
    test_clock_advance(clock, test->delay);

    TdadDevice *device = tdad_device_new(&environment, file, test_config_device(file), &error);

    g_assert_no_error(error);
    tdad_device_start(device);
    test_clock_advance(clock, 59 * TDAD_SEC);

    const TdadParts *parts = tdad_device_get_parts(device);
    g_autofree char *resets = sim_board_get(SIM_BOARD(parts->board), "chip.pin-resets", NULL);
    const Outcome outcome = {tdad_counters_get(parts->context.counters, "hostPowerErrors"),
                             g_ascii_strtoull(resets, NULL, 10)};

    g_object_unref(device);
    TEST_WAIT_UNTIL(!tdad_clock_has_threads(clock));
    test_drain_loop();
    test_folder_remove(folder);
    return outcome;
}

static void test_return_to_standby(void)
{
    static const char common[] = "StandbyCutsPower=yes\nReturnToStandbySec=10\n"
                                 "PhysicalAddress=1.0.0.0\nWakeTriggers=cec:routing-change\n"
                                 "Simulate=tv.input=2.0.0.0, tv.power=on, rtc.time=now, ";
    static const Case cases[] = {
        /* The registers are as tdad-shutdown leaves them, and the chip has left Standby. */
        {"chip.standby=no, fault.registers=78:00:10:17", .expected = 1},
        {"chip.standby=no, fault.registers=78:00:10:1f", .expected = 1},
        /* A reboot or a restart of the daemon, and then a chip that was reset or lost power. */
        {"chip.standby=no, fault.registers=78:00:10:15"},
        {"chip.standby=no"},
        /* Something other than the chip has switched the host on. */
        {"chip.standby=yes, fault.registers=78:00:10:17"},
        /* The daemon is started by hand, long after the wake. */
        {"chip.standby=no, fault.registers=78:00:10:17", .delay = 300 * TDAD_SEC},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmpuint(run_device(common, &cases[i]).power_offs, ==, cases[i].expected);
}

static void test_silent_chip(void)
{
    static const char common[] = "Model=tda9950\nResetLine=RST\nSimulate=fault.hung=yes\n";
    static const Case cases[] = {
        {"StandbyLine=SBY"},
        {"StandbyCutsPower=yes"},
        {"ChipStandbyOnSuspend=yes"},
        {"ReturnToStandbySec=10"},
        {"WakeTriggers=cec:play"},
        {"InfraredProtocols=rc5"},
        {"PanelKeys=yes"},
        {"DisplayScrollMsec=100"},
        {"FollowSystemClock=always"},
        {"", "hdmi0.clock.json"},
        {"", "hdmi0.triggers.json"},
        /* Nothing here tells this chip from a TDA9950. */
        {"OsdName=Box\nStandbyCutsPower=no\nTvWakeOnResume=yes", "hdmi1.clock.json", .expected = 1},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmpuint(run_device(common, &cases[i]).resets, ==, cases[i].expected);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/power-cuts/return-to-standby-needs-a-wake-by-the-chip",
                    test_return_to_standby);
    g_test_add_func("/power-cuts/sign-of-a-tda9951-withholds-the-reset", test_silent_chip);
    return g_test_run();
}
