/* Tests what `tdactl doctor` finds about the line, the cable, the addresses and the TV. */
#include "support/match.h"
#include "support/port.h"
#include "support/tdactl.h"

#define AUTO "PhysicalAddress=auto\n"

typedef struct {
    const char *name;
    const char *settings;
    const char *changes; /* simulator settings to apply once the daemon runs, between spaces */
    int status;
    const char *pattern;
} Case;

static const Case cases[] = {
    {"a-working-room-passes", AUTO, "", 0,
     "*ok       cable *1.0.0.0*ok       line *ok       cec *ok       tv *standby*"
     "No problems found.\n"},
    {"what-is-not-examined-is-said", "", "", 0, "*note     cable *not examined*found.\n"},
    {"line-held-low", "", "fault.wire-low=yes", 12,
     "*problem  line *held low*-> unplug*note     tv *not examined*"},
    {"line-held-low-from-the-start", "Simulate=fault.wire-low=yes", "", 12,
     "*problem  line *held low*note     cec *no logical address*"},
    {"bit-timing", "", "fault.wire-timing=yes", 12, "*problem  line *bit timing*-> *cable*"},
    {"lost-arbitration", "", "fault.wire-arbitration=yes", 12, "*problem  line *arbitration*-> *"},
    {"a-passing-disturbance-is-a-warning", "", "fault.wire-timing=6", 0,
     "*warning  line *bit timing*ok       tv *"},
    {"nobody-acknowledges", "", "tv.present=no amp.present=no", 12,
     "*problem  line *no device acknowledges*-> *pin 13*"},
    {"unplugged-cable", AUTO "Simulate=cable.plugged=no", "", 12,
     "*warning  cable *hot plug*problem  line *no device acknowledges*"},
    {"tv-drops-hot-plug-in-standby", AUTO "Simulate=tv.standby-hotplug=low", "", 0,
     "*warning  cable *hot plug*warning  cec *physical address*"},
    {"edid-without-an-address", AUTO "Simulate=tv.edid=no-address", "", 12,
     "*problem  port *no physical address*"},
    {"edid-with-a-bad-checksum", AUTO "Simulate=tv.edid=bad-checksum", "", 0,
     "*warning  port *checksum*ok       cable *"},
    {"fixed-address-differs-from-the-edid", "DdcBus=2\nSimulate=cable.input=2.0.0.0", "", 0,
     "*warning  cable *uses 1.0.0.0*EDID gives 2.0.0.0*-> *PhysicalAddress=auto*"},
    {"every-address-is-taken", "Simulate=wire.strangers=1+2+3+4+6+7+8+9+10+11+12+13+14", "", 12,
     "*problem  cec *every address*playback*4, 8, 11*-> *"},
    {"a-borrowed-address-is-a-warning", "Simulate=wire.strangers=4+8+11", "wire.strangers=none", 0,
     "*ok       cec *Recording 1*warning  cec *playback*"},
    {"no-device-type-is-no-fault", "DeviceTypes=none", "", 0,
     "*note     cec *DeviceTypes*No problems found.\n"},
    {"logical-address-conflict", "LogicalAddresses=4", "wire.strangers=4", 12,
     "*problem  cec *another device*logical address 4*-> *LogicalAddresses=auto*"},
    {"physical-address-conflict", "PhysicalAddress=3.0.0.0", "", 12,
     "*problem  cec *3.0.0.0*-> *PhysicalAddress*"},
    {"a-receiver-without-a-tv-is-no-fault", "", "tv.present=no", 0,
     "*note     tv *receiver*No problems found.\n"},
    {"only-another-player-answers", "", "tv.present=no amp.present=no wire.strangers=8", 12,
     "*ok       line *problem  tv *does not acknowledge*-> *menu*"},
    {"silent-tv", "", "tv.silent=yes", 12, "*problem  tv *acknowledges*answers none*-> *"},
};

static void apply_changes(TestDaemon *daemon, const char *changes)
{
    g_auto(GStrv) assignments = g_strsplit(changes, " ", -1);

    for (char **each = assignments; *each; each++) {
        g_auto(GStrv) parts = g_strsplit(*each, "=", 2);

        test_sim_set(daemon, parts[0], parts[1]);
    }
}

/* Every warning and problem must be followed by a remedy. */
static void assert_remedies(const char *output)
{
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);

    for (char **line = lines; *line; line++)
        if (strstr(*line, "problem  ") || strstr(*line, "warning  "))
            test_assert_match(line[1], "* -> ?*");
}

static void assert_doctor(TestDaemon *daemon, int status, const char *pattern)
{
    g_autoptr(TestTdactl) run = test_tdactl_run(daemon, "doctor");

    test_assert_match(run->out->str, pattern);
    assert_remedies(run->out->str);
    g_assert_cmpint(run->status, ==, status);
}

static void test_case(gconstpointer data)
{
    const Case *test = data;
    g_autoptr(TestDaemon) daemon = test_port_launch(test->settings);

    /* A poll waits for the first address allocation, so the changes come after that. */
    GVariant *polled =
        tdad_client_call(daemon->client, "hdmi0", "Cec1.Poll", g_variant_new("(y)", 0), NULL);

    g_clear_pointer(&polled, g_variant_unref);
    apply_changes(daemon, test->changes);
    assert_doctor(daemon, test->status, test->pattern);
    test_port_assert_tv_was_left_alone(daemon);
}

static void test_refusing_tv(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=tv.silent=yes");
    g_autoptr(TestTdactl) run = test_tdactl_start(daemon, "doctor");

    test_expect(daemon, "Cec1.MessageSent <40:8f>*");
    test_do(daemon, "Simulator1.Send", "%s", "<04:00:8f:04>");
    g_assert_cmpint(test_tdactl_end(run, 0), ==, 12);
    test_assert_match(run->out->str, "*problem  tv *refuses*-> *menu*");
}

static void test_port_off(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "CtHpdLine=gpiochip0:21");

    test_tdactl_prints(daemon, "port off", "*");
    assert_doctor(daemon, 12,
                  "*problem  port *-> run `tdactl port on`*note     line *not examined*");
}

static void test_standby(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "WakeTriggers=cec:0x90, cec:0x84");

    test_do(daemon, "Standby1.Enter", "%s", "");
    assert_doctor(daemon, 0, "*warning  standby *ok       line *note     tv *not examined*");
    test_sim_wait(daemon, "chip.standby", "yes");
    test_sim_set(daemon, "chip.power", "battery");
    test_advance(daemon, 10 * TDAD_SEC);
    assert_doctor(daemon, 12, "*problem  standby *battery*note     line *not examined*");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/doctor/", cases[i].name, NULL);

        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/doctor/refusing-tv", test_refusing_tv);
    g_test_add_func("/doctor/port-that-is-off-is-the-only-cause", test_port_off);
    g_test_add_func("/doctor/standby-and-battery-are-not-blamed-on-the-tv", test_standby);
    return test_run();
}
