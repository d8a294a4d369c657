/* Tests key masking: two events that differ only in their key must be recorded alike. */
#include "tdactl/commands/mask.h"

#include "tdactl/sample.h"

static GVariant *mask(const char *interface, const char *signal, const char *values)
{
    const TdadEvent event = sample_event(interface, signal, values);
    GVariant *masked = ctl_mask_keys(&event);

    g_assert_true(!masked || g_variant_is_of_type(masked, g_variant_get_type(event.values)));
    g_variant_unref(event.values);
    return masked;
}

static void test_keys(void)
{
    static const char *const pairs[][4] = {
        {"Input1", "Gesture", "('cec', 'KEY_1', 'hold', 5)", "('cec', 'KEY_7', 'hold', 5)"},
        {"Input1", "Key", "('cec', 'KEY_1', 'pressed', 5)", "('cec', 'KEY_7', 'pressed', 5)"},
        {"Infrared1", "Received", "('rc5', 0, 1, true, 5)", "('rc5', 8, 7, true, 5)"},
        {"Panel1", "KeyChanged", "(2, true, 5)", "(7, true, 5)"},
        {"Cec1", "MessageReceived", "([4, 0x44, 0x21], 5)", "([4, 0x44, 0x67, 4, 0, 0, 9], 5)"},
        {"Cec1", "MessageReceived", "([4, 0x45, 0x21], 5)", "([4, 0x45, 0x27], 5)"},
        {"Cec1", "MessageReceived", "([4, 0x8a, 0x91], 5)", "([4, 0x8a, 0x96, 1], 5)"},
        {"Cec1", "MessageReceived", "([4, 0x8b, 0x91], 5)", "([4, 0x8b, 0x96], 5)"},
        {"Cec1", "MessageSent", "([0x40, 0x44, 0x21], 'ok', 5)", "([0x40, 0x44, 0x27], 'ok', 5)"},
        {"Cec1", "MessageSent", "([0x4f, 0x8a, 1], 'ok', 5)", "([0x4f, 0x8a, 2], 'ok', 5)"},
        {"Display1", NULL, "{'Text': <'1'>}", "{'Text': <'17'>}"},
        {"Simulator1", "DisplayChanged", "([6],)", "([7],)"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        g_autoptr(GVariant) first = mask(pairs[i][0], pairs[i][1], pairs[i][2]);
        g_autoptr(GVariant) second = mask(pairs[i][0], pairs[i][1], pairs[i][3]);

        g_assert_nonnull(first);
        g_assert_cmpvariant(first, second);
    }
}

static void test_the_rest(void)
{
    g_autoptr(GVariant) key = mask("Input1", "Key", "('panel', 'KEY_1', 'released', 5)");
    g_autofree char *text = g_variant_print(key, FALSE);

    g_assert_cmpstr(text, ==, "('panel', 'KEY_UNKNOWN', 'released', 5)");
    g_assert_null(mask("Cec1", "MessageReceived", "([4, 0x45], 5)"));
    g_assert_null(mask("Cec1", "MessageReceived", "([4, 0x90, 0x44], 5)"));
    g_assert_null(mask("Device1", NULL, "{'State': <'ready'>}"));
}

static void test_order(void)
{
    g_autoptr(GVariant) masked =
        mask("Display1", NULL, "{'Layout': <'a'>, 'Text': <'1'>, 'Cells': <4>, 'Size': <8>}");
    g_autofree char *text = g_variant_print(masked, FALSE);

    g_assert_cmpstr(text, ==, "{'Layout': <'a'>, 'Text': <''>, 'Cells': <4>, 'Size': <8>}");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/mask/different-keys-look-alike", test_keys);
    g_test_add_func("/mask/all-else-is-kept", test_the_rest);
    g_test_add_func("/mask/properties-keep-their-order", test_order);
    return g_test_run();
}
