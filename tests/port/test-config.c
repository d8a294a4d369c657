/* Tests the reading of the port's configuration keys. */
#include <string.h>

#include "port/config.h"

static TdadPortConfig *read_config(const char *lines, bool simulated, GError **error)
{
    g_autofree char *text = g_strconcat("[Device hdmi0]\n", lines, "\n", NULL);
    g_autoptr(TdadKeyFile) file = tdad_key_file_parse(text, "/etc/tdad/tdad.conf", NULL);

    return tdad_port_config_read(tdad_key_file_sections(file)->pdata[0], simulated, error);
}

static void test_sources(void)
{
    static const struct {
        const char *lines;
        const char *drm_folder;
        const char *ddc_bus;
        bool simulated;
        bool described;
    } cases[] = {
        {"", "/sys/class/drm", NULL},
        {"Connector=\nDdcBus=none", "/sys/class/drm", NULL},
        {"Connector=None", NULL, NULL},
        {"Connector=HDMI-A-2", "/sys/class/drm", NULL, .described = true},
        {"HotplugLine=HPD", "/sys/class/drm", NULL, .described = true},
        {"DdcBus=i2c-3", NULL, "/dev/i2c-3", .described = true},
        {"DdcBus=3\nConnector=auto", "/sys/class/drm", "/dev/i2c-3", .described = true},
        {"EdidFile=tv.bin", NULL, NULL, .described = true},
        {"", NULL, "/dev/i2c-2", .simulated = true, .described = true},
        {"PhysicalAddress=1.0.0.0", NULL, NULL, .simulated = true},
        {"Connector=auto", "/sys/class/drm", NULL, .simulated = true},
        {"DrmFolder=/run/drm", "/run/drm", NULL, .simulated = true},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TdadPortConfig) config = read_config(cases[i].lines, cases[i].simulated, NULL);

        g_assert_cmpstr(config->drm_folder, ==, cases[i].drm_folder);
        g_assert_cmpstr(config->ddc_bus, ==, cases[i].ddc_bus);
        g_assert_cmpint(config->described, ==, cases[i].described);
    }
}

static void test_mistakes(void)
{
    static const char *const cases[][2] = {
        {"CtHpdLine=0:2\nBufferEnableLine=0:2", "CtHpdLine has that line"},
        {"CtHpdLine=0:2\nLsOeLine=0:2\nBufferEnableLine=0:2", "has that line"},
        {"HotplugLine=0:2\nCtHpdLine=0:1\nLsOeLine=0:2", "HotplugLine has that line"},
        {"CtHpdLine=0:2\nBufferEnableLine=gpiochip0:2", "CtHpdLine has that line"},
        {"HotplugLine=/dev/gpiochip0:2\nCtHpdLine=0:2", "HotplugLine has that line"},
        {"DdcBus=2\nEdidFile=tv.bin", "one source"},
        {"Connector=/sys/class/drm/card0-HDMI-A-1", "give a name"},
        {"HotplugDebounceMsec=10001", "10000"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(read_config(cases[i][0], false, &error));
        g_assert_nonnull(strstr(error->message, cases[i][1]));
    }
}

static void test_shared_line(void)
{
    static const struct {
        const char *line;
        bool shared;
    } cases[] = {{"0:21", true}, {"/dev/gpiochip0:21", true}, {"0:22"}, {"1:21"}, {"LS_OE"}};

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *lines =
            g_strconcat("CtHpdLine=gpiochip0:21\nLsOeLine=", cases[i].line, NULL);
        g_autoptr(TdadPortConfig) config = read_config(lines, false, NULL);

        g_assert_cmpint(config->ls_oe == TDAD_LS_OE_SHARED_GPIO, ==, cases[i].shared);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/port-config/sources-follow-from-the-keys-given", test_sources);
    g_test_add_func("/port-config/contradictions-are-refused", test_mistakes);
    g_test_add_func("/port-config/shared-line-is-seen-in-any-form-of-its-chip", test_shared_line);
    return g_test_run();
}
