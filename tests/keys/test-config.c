/* Tests wrong settings for the keys and the display, and damaged keymap and layout files. */
#include "base/resource.h"
#include "display/config.h"
#include "display/layout-file.h"
#include "input/keymap-file.h"
#include "keys/infrared-config.h"
#include "keys/keypad-config.h"
#include "support/match.h"

enum {
    ROUNDS = 500
};

static char *read_error(const char *lines)
{
    g_autofree char *text = g_strconcat("[Device a]\n", lines, NULL);
    g_autoptr(TdadKeyFile) file = tdad_key_file_parse(text, "/nowhere/c", NULL);
    TdadSection *section = g_ptr_array_index(tdad_key_file_sections(file), 0);
    g_auto(TdadInfraredConfig) infrared = {0};
    g_autoptr(GError) error = NULL;
    TdadDisplayConfig display = {0};
    TdadKeypadConfig keypad;

    g_assert_false(tdad_infrared_config_read(&infrared, section, &error) &&
                   tdad_keypad_config_read(&keypad, section, &error) &&
                   tdad_display_config_read(&display, section, &error));
    tdad_display_config_clear(&display);
    return g_strdup(error->message);
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"InfraredProtocols=rc5, nec", "*:2: InfraredProtocols=*cannot decode 'nec'*"},
        {"InfraredProtocols=none, rc5", "*:2: InfraredProtocols=*or else none"},
        {"Keymaps=rc5-tv, sofa.toml", "*:2: Keymaps=*/nowhere/sofa.toml*"},
        {"Keymaps=sofa-of-nobody", "*:2: Keymaps=*there is no sofa-of-nobody.toml*"},
        {"PanelKey10=KEY_POWR", "*:2: PanelKey10=KEY_POWR:*KEY_POWER"},
        {"PanelRepeatIntervalMsec=0", "*:2: PanelRepeatIntervalMsec=0:*20*10000*"},
        {"DisplayLayout=front.layout", "*:2: DisplayLayout=*/nowhere/front.layout*"},
        {"DisplayScrollMsec=1", "*:2: DisplayScrollMsec=1: use 50 to 10000, or 0*"},
        {"DisplayLayout=leds\nDisplayClock=24h", "*:3: DisplayClock=24h:*at least 4 characters"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *message = read_error(cases[i][0]);

        test_assert_match(message, cases[i][1]);
    }
}

static char *damage(GRand *random, const char *resource)
{
    static const char junk[] = "[]{}\"'\\=.,:-# \n0129xu\x1b";
    char *text = g_strdup(tdad_resource_text(resource));
    const gint32 length = (gint32)strlen(text);

    /* The NUL at the end of `junk` cuts the file short. */
    for (gint32 left = g_rand_int_range(random, 1, 4); left > 0; left--)
        text[g_rand_int_range(random, 0, length)] = junk[g_rand_int_range(random, 0, sizeof junk)];
    return text;
}

static void check_outcome(bool loaded, const GError *error)
{
    g_assert_true(loaded == !error);
    if (error) {
        g_assert_true(g_str_has_prefix(error->message, "file:"));
        g_assert_null(strpbrk(error->message, "\n\x1b"));
    }
}

static void test_damaged_files(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(9951);

    for (unsigned round = 0; round < ROUNDS; round++) {
        g_autofree char *toml = damage(random, "keymaps/rc5-tv.toml");
        g_autofree char *text = damage(random, "layouts/7-segment.layout");
        g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
        g_autoptr(GError) keymap_error = NULL;
        g_autoptr(GError) layout_error = NULL;
        g_autoptr(TdadLayout) layout = tdad_layout_parse(text, "file", &layout_error);
        const bool loaded = tdad_keymap_parse(keymap, toml, "file", NULL, &keymap_error);
        TdadSegments segments = {0};

        check_outcome(loaded, keymap_error);
        check_outcome(layout != NULL, layout_error);
        if (layout) {
            tdad_layout_draw(layout, "8.8:8.8.8.", &segments);
            for (size_t i = layout->size; i < sizeof segments.bytes; i++)
                g_assert_cmphex(segments.bytes[i], ==, 0);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/panel-settings/refusal-names-line-key-and-remedy", test_refusals);
    g_test_add_func("/panel-settings/damaged-file-loads-or-is-refused-cleanly", test_damaged_files);
    return g_test_run();
}
