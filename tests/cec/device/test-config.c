/* Tests the reading of the CEC device's configuration keys. */
#include "cec/device/config.h"
#include "support/match.h"

static bool read_lines(TdadCecDeviceConfig *config, const char *lines, GError **error)
{
    g_autofree char *text = g_strconcat("[Device hdmi0]\n", lines, "\n", NULL);
    g_autoptr(TdadKeyFile) file = tdad_key_file_parse(text, "tdad.conf", NULL);

    return tdad_cec_device_config_read(config, tdad_key_file_sections(file)->pdata[0], error);
}

static void test_other_spellings_are_read(void)
{
    TdadCecDeviceConfig config = {0};

    g_assert_true(read_lines(
        &config, "osdname = \"Den Box\"\nVendorId=00:E0:91\nMenuControl=On\nQuirks=SAMSUNG", NULL));
    g_assert_cmpstr(config.name, ==, "Den Box");
    g_assert_cmphex(config.vendor, ==, 0x00e091);
    g_assert_cmpint(config.menu_control, ==, TDAD_CEC_MENU_ALWAYS);
    g_assert_cmpstr(config.forced_quirks->name, ==, "Samsung");
    tdad_cec_device_config_clear(&config);
}

static void test_bad_values_name_the_line_and_the_remedy(void)
{
    static const char *const cases[][2] = {
        {"OsdName=Fifteen letters", "at most 14"},
        {"OsdName=Küche", "character 2 is not printable ASCII"},
        {"CecVersion=1.3", "1.4, 2.0"},
        {"VendorId=57489", "six hex digits"},
        {"MenuControl=maybe", "auto, yes or no"},
        {"DoubleKeyFilterMsec=2001", "2000"},
        {"Quirks=Sony", "auto, no, LG, Panasonic, Philips, Samsung, Toshiba"},
        {"QuirksFile=/nonexistent", "cannot read /nonexistent"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *pattern =
            g_strdup_printf("tdad.conf:2: %s: *%s*", cases[i][0], cases[i][1]);
        g_autoptr(GError) error = NULL;
        TdadCecDeviceConfig config = {0};

        g_assert_false(read_lines(&config, cases[i][0], &error));
        test_assert_match(error->message, pattern);
        tdad_cec_device_config_clear(&config);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/settings/other-spellings-are-read", test_other_spellings_are_read);
    g_test_add_func("/cec/settings/bad-values-name-the-line-and-the-remedy",
                    test_bad_values_name_the_line_and_the_remedy);
    return g_test_run();
}
