/* Stores a keymap as a sorted tree from infrared scancodes to key codes. */
#include "input/keymap.h"

#include <linux/input-event-codes.h>

enum {
    RC5_ADDRESS_MAX = 31,
    RC5_COMMAND_MAX = 127,
};

struct TdadKeymap {
    GTree *keys; /* packed scancode -> key code */
};

static gpointer pack(TdadScancode scancode)
{
    return GUINT_TO_POINTER(scancode.rc6 << 16 | scancode.address << 8 | scancode.command);
}

static TdadScancode unpack(gconstpointer packed)
{
    const unsigned bits = GPOINTER_TO_UINT(packed);

    return (TdadScancode){bits >> 16, (uint8_t)(bits >> 8), (uint8_t)bits};
}

static gint compare(gconstpointer a, gconstpointer b)
{
    return GPOINTER_TO_INT(a) - GPOINTER_TO_INT(b);
}

TdadKeymap *tdad_keymap_new(void)
{
    TdadKeymap *keymap = g_rc_box_new(TdadKeymap);

    keymap->keys = g_tree_new(compare);
    return keymap;
}

TdadKeymap *tdad_keymap_ref(TdadKeymap *keymap)
{
    return g_rc_box_acquire(keymap);
}

static void clear(gpointer data)
{
    TdadKeymap *keymap = data;

    g_tree_unref(keymap->keys);
}

void tdad_keymap_unref(TdadKeymap *keymap)
{
    g_rc_box_release_full(keymap, clear);
}

void tdad_keymap_set(TdadKeymap *keymap, TdadScancode scancode, uint16_t key)
{
    g_tree_insert(keymap->keys, pack(scancode), GUINT_TO_POINTER(key));
}

uint16_t tdad_keymap_lookup(const TdadKeymap *keymap, TdadScancode scancode)
{
    return (uint16_t)GPOINTER_TO_UINT(g_tree_lookup(keymap->keys, pack(scancode)));
}

static GArray *list(const TdadKeymap *keymap, bool with_reserved)
{
    GArray *all = g_array_new(FALSE, FALSE, sizeof(TdadScancode));

    for (GTreeNode *node = g_tree_node_first(keymap->keys); node; node = g_tree_node_next(node)) {
        const TdadScancode scancode = unpack(g_tree_node_key(node));

        if (with_reserved || GPOINTER_TO_UINT(g_tree_node_value(node)) != KEY_RESERVED)
            g_array_append_val(all, scancode);
    }
    return all;
}

GArray *tdad_keymap_list(const TdadKeymap *keymap)
{
    return list(keymap, false);
}

GArray *tdad_keymap_list_with_reserved(const TdadKeymap *keymap)
{
    return list(keymap, true);
}

GArray *tdad_keymap_find(const TdadKeymap *keymap, uint16_t key)
{
    g_autoptr(GArray) all = tdad_keymap_list(keymap);
    GArray *found = g_array_new(FALSE, FALSE, sizeof(TdadScancode));

    for (unsigned i = 0; i < all->len; i++) {
        const TdadScancode scancode = g_array_index(all, TdadScancode, i);

        if (tdad_keymap_lookup(keymap, scancode) == key)
            g_array_append_val(found, scancode);
    }
    return found;
}

bool tdad_scancode_is_possible(TdadScancode scancode)
{
    return scancode.rc6 ||
           (scancode.address <= RC5_ADDRESS_MAX && scancode.command <= RC5_COMMAND_MAX);
}

bool tdad_scancode_equal(TdadScancode a, TdadScancode b)
{
    return pack(a) == pack(b);
}

const char *tdad_scancode_protocol(TdadScancode scancode)
{
    return scancode.rc6 ? "rc6" : "rc5";
}
