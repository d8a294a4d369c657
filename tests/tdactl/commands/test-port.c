/* Tests tdactl's edid and port commands. */
#include <unistd.h>

#include "support/edid.h"
#include "support/port.h"
#include "support/tdactl.h"

#define SHIFTER "PhysicalAddress=auto\nCtHpdLine=gpiochip0:21\nLsOeLine=gpiochip0:22\n"

static void test_edid(void)
{
    g_autoptr(TestDaemon) scratch = test_daemon_new("tda9950", NULL);
    g_autofree char *path = g_build_filename(scratch->folder, "tv.bin", NULL);
    g_autofree char *line = g_strconcat("edid ", path, NULL);

    test_tdactl_fails(NULL, line, 5, "No such file");
    test_edid_write(path, 0xffff);
    test_tdactl_prints(NULL, line, "f.f.f.f\n");
    test_edid_write(path, 0x3a00);
    test_tdactl_prints(NULL, line, "3.a.0.0\n");

    json_t *result = test_tdactl_json(NULL, line);

    g_assert_cmpint(json_integer_value(json_object_get(result, "physicalAddress")), ==, 0x3a00);
    g_assert_cmpstr(json_string_value(json_object_get(result, "displayName")), ==, "Test TV");
    json_decref(result);

    g_assert_no_errno(truncate(path, 200));

    g_autoptr(TestTdactl) run = test_tdactl_run(NULL, line);

    g_assert_cmpint(run->status, !=, 0);
    g_assert_cmpstr(run->out->str, ==, "");
    g_assert_nonnull(strstr(run->err->str, "truncated: it has 200 of its 256 bytes"));
    test_tdactl_fails(NULL, "edid -", 5, "it is empty");
}

static void test_power(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", SHIFTER);

    test_tdactl_prints(daemon, "port", "*Connected* yes\n*1.0.0.0\n*Simulated TV\n*");
    test_tdactl_prints(daemon, "port hotplug", "");
    test_port_assert_property(daemon, "Power", "'hotplug'");
    test_tdactl_prints(daemon, "port off", "");
    test_tdactl_prints(daemon, "port", "*Power* off\n*tdactl port on*");
    test_tdactl_prints(daemon, "port on", "");
    test_port_assert_property(daemon, "Power", "'on'");
}

static void test_dump(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9950", SHIFTER "Simulate=tv.edid=four-blocks, cable.input=2.3.0.0");
    g_autofree char *dump = test_tdactl(daemon, "port edid");
    g_autofree char *path = g_build_filename(daemon->folder, "tv.txt", NULL);
    g_autofree char *line = g_strconcat("edid ", path, NULL);

    g_assert_true(g_file_set_contents(path, dump, -1, NULL));
    test_tdactl_prints(NULL, line, "2.3.0.0\n");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/tdactl/edid/prints-the-address-alone-or-fails", test_edid);
    g_test_add_func("/tdactl/port/shows-and-switches-the-power", test_power);
    g_test_add_func("/tdactl/port/dump-can-be-read-back", test_dump);
    return test_run();
}
