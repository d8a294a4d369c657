/* Fuzz target for a keymap file in TOML or in plain text. */
#include "base/text.h"
#include "input/key-names.h"
#include "input/keymap-file.h"
#include "target.h"

bool fuzz_keymap(const uint8_t *data, size_t size)
{
    g_autofree char *text = tdad_text_decode_edited(data, size, "input", NULL);
    g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;

    if (!text)
        return false;

    const bool accepted = tdad_keymap_parse(keymap, text, "input", notes, &error);
    g_autoptr(GArray) scancodes = tdad_keymap_list(keymap);

    if (!fuzz_check_outcome(accepted, error))
        g_assert_cmpuint(scancodes->len, ==, 0);
    if (scancodes->len == 0)
        return accepted;
    for (unsigned i = 0; i < scancodes->len; i++) {
        const TdadScancode scancode = g_array_index(scancodes, TdadScancode, i);

        g_assert_true(tdad_scancode_is_possible(scancode));
        g_assert_nonnull(tdad_key_name(tdad_keymap_lookup(keymap, scancode)));
    }

    /* Use the input as the remote's name, to test the quoting of arbitrary characters. */
    g_autofree char *written = tdad_keymap_format(keymap, text);
    g_autoptr(TdadKeymap) again = tdad_keymap_new();

    g_assert_true(tdad_keymap_parse(again, written, "output", NULL, NULL));

    g_autofree char *written_again = tdad_keymap_format(again, text);

    g_assert_cmpstr(written_again, ==, written);
    return true;
}
