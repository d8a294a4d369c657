/* Tests the syntax of the configuration, and the errors for wrong values. */
#include "base/error.h"
#include "base/text.h"
#include "cec/line/addresses.h"
#include "chip/config.h"

#define HEAD "[Device hdmi0]\nBus=/dev/i2c-1\n"
#define CLEAN "/dev/i2c-1 0x35 TDA9951 gpiochip0:17 high 1100 types 04:03 fixed - name=Media Box"

/* Returns the settings that a file gives, as one line, or the error if it is refused. */
static char *describe_settings(const void *bytes, size_t length)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = tdad_text_decode_edited(bytes, length, "tdad.conf", &error);
    g_autoptr(TdadKeyFile) file = text ? tdad_key_file_parse(text, "tdad.conf", &error) : NULL;
    TdadSection *section = file ? tdad_key_file_sections(file)->pdata[0] : NULL;
    g_auto(TdadChipConfig) chip = {0};
    TdadCecAddressConfig cec;
    g_autofree char *types = NULL;
    g_autofree char *logical = NULL;
    g_auto(GStrv) warnings = NULL;
    const char *name;

    if (!section || !tdad_chip_config_read(&chip, section, &error) ||
        !tdad_cec_address_config_read(&cec, section, &error))
        return g_strdup(error->message);
    name = tdad_section_get_string(section, "OsdName");
    warnings = tdad_section_unknown_keys(section);
    if (*warnings)
        return g_strjoinv("\n", warnings);
    types = tdad_text_format_hex(cec.types, cec.count);
    logical = tdad_text_format_hex(cec.logical, cec.count);
    return g_strdup_printf("%s 0x%02x %s %s %s %04x types %s fixed %s name=%s", chip.bus,
                           chip.address, tdad_model_name(chip.model),
                           chip.interrupt_line ? chip.interrupt_line : "-",
                           chip.interrupt_high ? "high" : "low", cec.physical, types,
                           cec.fixed ? logical : "-", name ? name : "");
}

static void assert_means(const char *text, const char *pattern)
{
    g_autofree char *meaning = describe_settings(text, strlen(text));

    if (!g_pattern_match_simple(pattern, meaning))
        g_error("%s\nmeans \"%s\", not \"%s\"", text, meaning, pattern);
}

static const char clean[] = HEAD "Address=0x35\nModel=tda9951\nInterruptLine=gpiochip0:17\n"
                                 "InterruptActive=high\nPhysicalAddress=1.1.0.0\n"
                                 "DeviceTypes=playback,tuner\nOsdName=Media Box\n";

static void test_defaults(void)
{
    assert_means(HEAD, "/dev/i2c-1 0x34  - low ffff types 04 fixed - name=");
}

static void test_untidy(void)
{
    assert_means(clean, CLEAN);
    assert_means("\xef\xbb\xbf# mine\r\n\r\n  [ device  \"hdmi0\" ]  ; the box\r\n"
                 "\tbus = \"/dev/i2c-1\"   # on the header\r\n"
                 "ADDRESS\xc2\xa0=\xc2\xa0"
                 "35H ; A0 high\r\n"
                 "model='TDA9951'\r\ninterrupt_line=GPIOCHIP0 : 17\r\nInterrupt-Active=High\r\n"
                 "physicaladdress=0x1100\r\nDeviceTypes=\"Playback\", \"Tuner\";\r\n"
                 "LogicalAddresses=Auto\rOsdName=“Media Box”",
                 CLEAN);
    assert_means("[Device a]\nBus=1\nAddress=53\nAddress=53", "/dev/i2c-1 0x35 *");
    assert_means(HEAD "OsdName=\" Box #2 \" # quoted", "*name= Box #2 ");
    assert_means(HEAD "OsdName=Tom's box # it's his", "*name=Tom's box");
}

static void test_utf16(void)
{
    glong count;
    g_autofree char *marked = g_strconcat("\xef\xbb\xbf", clean, NULL);
    g_autofree gunichar2 *units = g_utf8_to_utf16(marked, -1, NULL, &count, NULL);

    for (int order = 0; order < 2; order++) {
        g_autofree char *meaning = describe_settings(units, (size_t)count * 2);

        g_assert_cmpstr(meaning, ==, CLEAN);
        for (glong i = 0; i < count; i++)
            units[i] = GUINT16_SWAP_LE_BE(units[i]);
    }
}

static void test_addresses(void)
{
    assert_means(HEAD "DeviceTypes=", "* types  fixed - *");
    assert_means(HEAD "DeviceTypes=none", "* types  fixed - *");
    assert_means(HEAD "LogicalAddresses=b 5", "* types 04:05 fixed 0b:05 *");
    assert_means(HEAD "DeviceTypes=tuner playback\nLogicalAddresses=4,10",
                 "* types 03:04 fixed 0a:04 *");
}

static void test_refusals(void)
{
    static const char *const rows[][2] = {
        {"Address=34", "tdad.conf:3: Address=34: that could be decimal or hex; write 0x34 or 34h"},
        {"Address=0x68", "tdad.conf:3: Address=0x68: *8-bit form*write 0x34"},
        {"Address=0x40", "tdad.conf:3: Address=0x40: allowed values are 0x34 to 0x37*"},
        {"Address=0x0x34", "tdad.conf:3: *allowed values*"},
        {"Model=tda9951\nAddress=0x36", "tdad.conf:4: *TDA9951 are 0x34 and 0x35"},
        {"Model=tda9952", "tdad.conf:3: Model=tda9952: allowed values are auto, tda9950, tda9951"},
        {"Retries=6", "tdad.conf:3: Retries=6: allowed values are 0 to 5"},
        {"Retries=010", "*could be decimal, octal or hex*"},
        {"InterruptLine=17", "tdad.conf:3: InterruptLine=17: a bare number could be*"},
        {"InterruptLine=gpiochip0 17", "*allowed values are CHIP:OFFSET*"},
        {"PhysicalAddress=1000", "tdad.conf:3: PhysicalAddress=1000: a bare number could be*"},
        {"PhysicalAddress=1.0.1.0", "*only zeros can follow a zero*"},
        {"DeviceTypes=player", "*allowed values are any of playback*"},
        {"DeviceTypes=tuner,tuner", "*tuner is there twice"},
        {"DeviceTypes=tuner\nLogicalAddresses=4", "tdad.conf:4: *one address for each*"},
        {"LogicalAddresses=15", "*allowed values are auto*"},
        {"Bus=/dev/i2c-2", "tdad.conf:3: Bus=/dev/i2c-2: line 2 gives this key another value*"},
        {"OsdName=Box #2", "tdad.conf:3: *could start a comment or belong to the value*"},
        {"OsdName=\"Box", "tdad.conf:3: *the quote is never closed"},
        {"OsdName: Box", "tdad.conf:3: OsdName: Box: expected Key=value*"},
        {"OsdName=K\xfc"
         "che",
         "tdad.conf:3: OsdName=K\\xfcche: byte 0xfc is not UTF-8*"},
        {"Model=\x1b[2J", "tdad.conf:3: Model=\\x1b[2J: *"},
        {"[Device", "tdad.conf:3: [Device: a group is a name in brackets*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *text = g_strconcat(HEAD, rows[i][0], NULL);

        assert_means(text, rows[i][1]);
    }
    assert_means("\n[Device hdmi0]\n", "tdad.conf:2: [Device hdmi0]: Bus: this key is required*");
    assert_means("Bus=1\n", "tdad.conf:1: Bus=1: this comes before any group*");
}

static void test_unknown_key(void)
{
    assert_means(HEAD "Adress=0x35",
                 "tdad.conf:3: unknown key Adress is ignored; the nearest known one is Address");
    assert_means(HEAD "Interrupt=gpiochip0:1", "*the nearest known one is InterruptLine");
}

static void test_hex(void)
{
    static const char *const good[] = {"40:04",     "40 04",   "0x40 0x04", "4004",
                                       "0X40, 0x4", "40h 04H", " 40-4 ",    "0x4004"};
    static const char *const bad[] = {"", " ", "404", "40:0g", "0x", "40:h"};

    for (size_t i = 0; i < G_N_ELEMENTS(good); i++) {
        g_autoptr(GByteArray) bytes = tdad_text_parse_hex(good[i], NULL);

        g_assert_nonnull(bytes);
        g_assert_cmpmem(bytes->data, bytes->len, "\x40\x04", 2);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_null(tdad_text_parse_hex(bad[i], NULL));
}

static void test_escape(void)
{
    g_autofree char *safe = tdad_text_escape("a\n\x1b\xff é\xc2\x9b\xe2\x80\xae\xe2");

    g_assert_cmpstr(safe, ==, "a\\x0a\\x1b\\xff é\\u009b\\u202e\\xe2");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/settings/only-bus-is-required", test_defaults);
    g_test_add_func("/settings/untidy-files-read-like-clean-ones", test_untidy);
    g_test_add_func("/settings/utf-16-reads-like-utf-8", test_utf16);
    g_test_add_func("/settings/types-and-addresses-go-together", test_addresses);
    g_test_add_func("/settings/errors-name-line-key-and-remedy", test_refusals);
    g_test_add_func("/settings/unknown-key-gets-the-nearest-known", test_unknown_key);
    g_test_add_func("/text/hex-is-read-as-people-write-it", test_hex);
    g_test_add_func("/text/control-characters-are-escaped", test_escape);
    return g_test_run();
}
